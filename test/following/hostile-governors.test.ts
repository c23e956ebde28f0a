import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying } from "../support/channel.ts";
import { auditRound, follow, METRICS_TOKEN, polls } from "../support/followed.ts";
import { deployGovernor } from "../support/governors.ts";
import { deployHostileGovernor } from "../support/hostile-governor.ts";
import { startStage } from "../support/stage.ts";

let stage, honest;

beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
  honest = await deployGovernor(stage.chain.url, "oz5");
});
afterAll(() => stage.close());

async function neighbours() {
  stage.rpc.faults = {};
  const hostile = await deployHostileGovernor(stage.chain.url);
  const [own, other] = [await follow(stage, hostile.address), await follow(stage, honest.address)];
  await Promise.all([own.synced(), other.synced()]);
  const callsTo = () => stage.rpc.calls.filter(({ params }) => params[0]?.to === hostile.address.toLowerCase()).length;
  return { hostile, own, other, callsTo };
}

async function isUnhurt({ channel, synced }, title) {
  await honest.propose({ description: title });
  await cardSaying(channel, title);
  stage.wait(6000);
  await polls(stage, 2);
  await synced();
  expect((await fetch(`${stage.url}/readyz`)).status).toBe(200);
}

it("keeps a state of one byte to its own DAO, names it, and reads it once it is whole", async () => {
  const { hostile, own, other } = await neighbours();
  await hostile.answer("one byte");
  await hostile.propose(3);
  await own.lacks(/no usable answer about #1, #2, #3/);
  await isUnhurt(other, "Beside one byte");
  await hostile.behave();
  stage.wait(3_600_000);
  expect(await own.synced()).toMatchObject({ proposalCount: 3 });
});

it("posts another DAO's card while every call to a governor hangs", async () => {
  const { hostile, other, callsTo } = await neighbours();
  const { promise: held, resolve: release } = Promise.withResolvers();
  stage.rpc.faults.intercept = ({ params }) => (params[0]?.to === hostile.address.toLowerCase() ? held : undefined);
  const before = callsTo();
  await hostile.propose(40);
  await expect.poll(callsTo).toBeGreaterThan(before);
  await honest.propose({ description: "Beside a hang" });
  await cardSaying(other.channel, "Beside a hang");
  // Had the card waited for the calls to time out, they would have been sent again by now.
  expect(callsTo() - before).toBeLessThanOrEqual(6);
  release(undefined);
});

it("asks ever more rarely about proposals that stay Pending", async () => {
  const { hostile, own, callsTo } = await neighbours();
  await hostile.keepPending();
  await hostile.propose(5);
  await expect.poll(own.api).toMatchObject({ proposalCount: 5 });
  await hostile.node.mine(200);
  await polls(stage, 3);
  const before = callsTo();
  for (let blocks = 0; blocks < 15; blocks++) await Promise.all([hostile.node.mine(1), polls(stage, 1)]);
  // One reading of each at each block would be 75, of several calls each. A round of the audit reads four.
  expect(callsTo() - before).toBeLessThan(45);
});

it("spends few calls on a counter and votes that are made up, and says that they do not add up", async () => {
  const { hostile, own, other, callsTo } = await neighbours();
  const id = await hostile.propose();
  await hostile.claimCount();
  await hostile.forgeVotes(id, 3);
  await polls(stage, 3);
  const before = callsTo();
  await auditRound(stage);
  await own.lacks(/votes on #1 do not add up/);
  expect(callsTo() - before).toBeLessThan(100);
  await isUnhurt(other, "Beside a forger");
});

it("reads a block in which one governor logs more than the node gives at once", async () => {
  const { hostile, own, other } = await neighbours();
  const id = await hostile.propose();
  await hostile.node.mine(3);
  stage.rpc.faults = { maxResults: 50 };
  await hostile.vote(id, 60);
  await isUnhurt(other, "Beside a crowd");
  await expect.poll(own.api).toMatchObject({ voteCount: 60, sync: { state: "synced" } });
});
