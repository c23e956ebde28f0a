import { id as hashText, parseEther } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn } from "../support/channel.ts";
import { follow, polls, restart, settle } from "../support/followed.ts";
import { lastCreated, preview, someone } from "../support/proposing.ts";
import { ALCHEMY_FREE, PUBLICNODE } from "../support/rpc-proxy/providers.ts";
import { carryOut, linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const alice = localAccount(1);
let stage;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());

it.each([
  ["has filters", false],
  ["has none", true],
])("does the main job through a node that gives 10 blocks at a time, keeps 100, and %s", async (_what, noFilters) => {
  const allocations = [{ address: alice.address, amount: "600" }];
  const dao = await deployLocalDao(stage.chain.url, { name: "Frugal", membership: { kind: "token", allocations } });
  await dao.node.send("hardhat_mine", ["0x200"]);
  await restart(stage, {}, async () => {
    stage.rpc.faults = { ...PUBLICNODE, ...ALCHEMY_FREE, noFilters };
  });
  const server = await follow(stage, dao.governor);
  const { channel, member, api } = server;
  await settle(stage);

  /** So many blocks pass that the node forgets the step before. */
  async function later() {
    for (const _part of [1, 2, 3]) {
      await dao.node.send("hardhat_mine", ["0x28"]);
      await polls(stage, 2);
    }
  }
  const press = async (label, state) => {
    const { link } = await member.click(await cardSaying(channel, "Seeds", state), label);
    return (await carryOut(link, alice.address, stage.chain.url)).message;
  };

  await linkWallet(member, channel, alice);
  const payee = someone();
  const { link } = await preview(server, "transfer", { to: payee, amount: "2" }, "Seeds");
  expect(await carryOut(link, alice.address, stage.chain.url)).toMatchObject({ state: "confirmed" });
  await cardSaying(channel, "Seeds", "would succeed");
  const send = (method, ...params) => dao.node.send(method, params);
  const [id, , targets, values, , calldatas, , , text] = await lastCreated(send, dao.governor, dao.contract.interface);
  const proposal = { id, args: [targets, values, calldatas, hashText(text)] };

  await later();
  await dao.openVoting(proposal);
  expect(await press("For", "Voting open\n")).toContain("You voted For on #1 with 600");
  await later();
  await dao.closeVoting(proposal);
  expect(await press("Queue", "Passed")).toContain("#1 is queued");
  await later();
  await dao.reachEta(proposal);
  expect(await press("Execute", "Queued")).toContain("#1 is executed");

  expect(await dao.node.getBalance(payee)).toBe(parseEther("2"));
  await expect.poll(() => headlinesIn(channel, "Seeds")).toEqual(["Voting is open", "Passed", "Queued", "Executed"]);
  expect(cardsIn(channel)).toHaveLength(1);
  const { voteCount, sync } = await api();
  expect(voteCount).toBe(1);
  // The blocks from before it was added are gone, and it says so.
  expect(sync).toMatchObject({ state: "behind", missing: [expect.stringContaining("no node gives blocks that old")] });
});
