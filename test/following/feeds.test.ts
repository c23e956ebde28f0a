import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { auditRound, follow, METRICS_TOKEN, metric, polls, restart, settle } from "../support/followed.ts";
import { deployGovernor } from "../support/governors.ts";
import { ALCHEMY_FREE } from "../support/rpc-proxy/providers.ts";
import { startStage } from "../support/stage.ts";

let stage, dao;

beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
  // Its ids are hashed, so no counter can make up for a proposal that a feed loses.
  dao = await deployGovernor(stage.chain.url, "oz5");
});
afterAll(() => stage.close());

const wayIs = (way) => expect.poll(() => metric(stage, "gavel_following", `way="${way}"`)).toBe(1);
const liveScans = () => metric(stage, "gavel_rpc_requests_total", 'method="eth_getLogs"', 'purpose="live"');

async function followBy(way, faults = {}, settings = {}) {
  const RPC_URL = way === "subscription" ? stage.rpc.wsUrl : stage.rpc.url;
  await restart(stage, { RPC_URL, CONFIRMATIONS: "", ...settings }, async () => {
    stage.rpc.faults = { ...ALCHEMY_FREE, noFilters: way === "ranges", ...faults };
  });
  await dao.node.mine(20);
  const followed = await follow(stage, dao.address, { from_block: (await dao.node.head()).number });
  await dao.node.mine(3);
  await followed.synced();
  await wayIs(way);
  await settle(stage);
  return followed;
}

describe.each(["subscription", "filter", "ranges"])("by %s", (way) => {
  it("posts a proposal and its votes once, and scans only if it has no feed", async () => {
    const { channel, api } = await followBy(way);
    const before = await liveScans();
    await dao.node.mine(100);
    await polls(stage, 2);
    const proposal = await dao.propose({ description: `Heard by ${way}` });
    await dao.openVoting(proposal);
    for (const voter of dao.voters) await dao.vote(proposal, voter, "for");
    await expect.poll(api).toMatchObject({ proposalCount: 1, voteCount: 3 });
    await cardSaying(channel, `Heard by ${way}`, "100%");
    expect(cardsIn(channel)).toHaveLength(1);
    // A header that names a log before the feed brings it has those few blocks scanned.
    const scans = (await liveScans()) - before;
    if (way === "ranges") expect(scans).toBeGreaterThanOrEqual(10);
    if (way === "filter") expect(scans).toBe(0);
  });

  it("undoes a reorg", async () => {
    const { channel, api } = await followBy(way);
    const snapshot = await dao.node.rpc("evm_snapshot");
    await dao.propose({ description: `Undone by ${way}` });
    await cardSaying(channel, `Undone by ${way}`);
    await dao.node.rpc("evm_revert", snapshot);
    await dao.propose({ description: `Instead by ${way}` });
    await dao.node.mine(1);
    await cardSaying(channel, `Undone by ${way}`, "Dropped");
    await cardSaying(channel, `Instead by ${way}`);
    expect(await api()).toMatchObject({ proposalCount: 1 });
  });

  it("never posts what a reorg undid before it had its confirmations", async () => {
    const { channel } = await followBy(way, {}, { CONFIRMATIONS: "3" });
    const snapshot = await dao.node.rpc("evm_snapshot");
    await dao.propose({ description: `Unconfirmed by ${way}` });
    await polls(stage, 3);
    await dao.node.rpc("evm_revert", snapshot);
    await dao.propose({ description: `Confirmed by ${way}` });
    for (const _block of [1, 2, 3, 4]) await dao.node.mine(1);
    await cardSaying(channel, `Confirmed by ${way}`);
    expect(cardsIn(channel)).toHaveLength(1);
  });
});

it.each(["subscription", "filter"])("scans the blocks that a lost %s left, and opens another", async (way) => {
  const { channel } = await followBy(way, { noFilters: way === "subscription" });
  const { promise: held, resolve: release } = Promise.withResolvers();
  stage.rpc.faults.intercept = () => held;
  stage.rpc.dropFilters();
  stage.rpc.dropSockets();
  await dao.propose({ description: `Between two of a ${way}` });
  await dao.node.mine(30);
  release(undefined);
  await cardSaying(channel, `Between two of a ${way}`);
  await wayIs(way);
});

it.each([
  ["subscription", { silentSubscription: true }, "filter"],
  ["filter", { silentFilters: true }, "ranges"],
])("finds what a silent %s withheld, and gives it up", async (way, silence, next) => {
  const { channel } = await followBy(way);
  const { promise: held, resolve: release } = Promise.withResolvers();
  Object.assign(stage.rpc.faults, silence, { intercept: () => held });
  await dao.propose({ description: `Withheld by a ${way}` });
  await dao.node.mine(5);
  release(undefined);
  await polls(stage, 3);
  expect(cardsIn(channel)).toEqual([]);
  await settle(stage);
  await auditRound(stage);
  await cardSaying(channel, `Withheld by a ${way}`);
  await wayIs(next);
});

it("goes on when the clock steps back a day, and is not ready once the node is down", async () => {
  const { channel } = await followBy("filter");
  stage.stepClock(-86_400_000);
  await dao.propose({ description: "A day back" });
  await cardSaying(channel, "A day back");
  stage.rpc.faults = { down: true };
  stage.wait(6000);
  await expect.poll(async () => (await fetch(`${stage.url}/readyz`)).status).toBe(503);
  stage.rpc.faults = {};
});

it("goes on by its filter when the node forgets the blocks before it sooner than they settle", async () => {
  const { channel, synced } = await followBy("filter", { keptLogs: 40 });
  stage.rpc.dropFilters();
  await dao.node.mine(1);
  await polls(stage, 3);
  stage.wait(20_000);
  await dao.node.mine(1);
  await polls(stage, 2);
  stage.wait(11_000);
  await polls(stage, 2);
  await dao.node.mine(100);
  await dao.propose({ description: "On a fast chain" });
  await cardSaying(channel, "On a fast chain");
  await synced();
});

it("stores what the filter brings of blocks that settled while the subscription was silent", async () => {
  const { channel } = await followBy("subscription");
  const { promise: held, resolve: release } = Promise.withResolvers();
  Object.assign(stage.rpc.faults, { silentSubscription: true, intercept: () => held });
  await dao.propose({ description: "Rescued" });
  await dao.node.mine(400);
  release(undefined);
  await polls(stage, 3);
  stage.wait(51_000);
  await cardSaying(channel, "Rescued");
});
