import { expect, it } from "vitest";
import { asVisitor } from "../../../runtime/visitor.ts";
import { powerField } from "./fields.ts";
import { askerOf, HubTrouble } from "./hub.ts";
import { shareReads } from "./shared-reads.ts";

/** A hub that answers each voter with their own name, and fails any request that names "bad". */
function reader() {
  const lanes = [];
  const send = async (fields) => {
    const voters = fields.map(({ args }) => args.voter[1]);
    if (voters.includes("bad")) throw new HubTrouble("failed");
    return voters;
  };
  const enter = async ({ lane }) => void lanes.push(lane);
  const read = shareReads({ enter, send, ask: (asker, ...fields) => enter(asker).then(() => send(fields)) }, () => 0);
  return { lanes, ask: (voter) => read(askerOf({}), powerField(voter, "a.eth"), () => 1000) };
}

it("puts five questions in a request, and asks each once", async () => {
  const { lanes, ask } = reader();
  const voters = [..."abcdefga"];
  expect([await Promise.all(voters.map(ask)), await ask("b"), lanes.length]).toEqual([voters, "b", 2]);
});

it("does not let one question that fails void the others", async () => {
  const answers = await Promise.allSettled(["a", "bad", "c"].map(reader().ask));
  expect(answers.map(({ value }) => value)).toEqual(["a", undefined, "c"]);
});

it("keeps a visitor who names account after account out of the members' lane", async () => {
  const { lanes, ask } = reader();
  for (let at = 0; at < 40; at++) await asVisitor(["greedy"], () => ask(`${at}`));
  await asVisitor(["other"], () => ask("x"));
  expect(lanes).toEqual([...Array(12).fill("member"), ...Array(28).fill("background"), "member"]);
});
