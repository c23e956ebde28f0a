import { toQuantity } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { follow, METRICS_TOKEN, metric, polls, restart, unescaped } from "../support/followed.ts";
import { proxyForTest } from "../support/governors/proxied-chain.ts";
import { deployGovernor, l1BlockNumber } from "../support/governors.ts";
import { deployHostileGovernor } from "../support/hostile-governor.ts";
import { ALCHEMY_FREE, PUBLICNODE } from "../support/rpc-proxy/providers.ts";
import { startStage } from "../support/stage.ts";

/** At ten blocks a call, 30,000 calls. */
const LONG = 300_000;
let stage;

beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
});
afterAll(() => stage.close());

const calls = (...labels) => metric(stage, "gavel_rpc_requests_total", ...labels);

function startWith(faults, settings = {}) {
  return restart(stage, { RPC_URL: stage.rpc.url, RPC_DAILY_CALLS: "", ...settings }, async () => {
    Object.assign(stage.rpc, { faults, calls: [] });
  });
}

/** A DAO with a proposal from long ago, and an open one that is older than the follower's first look. */
async function oldDao(variant) {
  const dao = await deployGovernor(stage.chain.url, variant);
  const old = await dao.propose({ description: "Long ago", from: dao.voters[1] });
  await dao.node.mine(LONG);
  const open = await dao.propose({ description: "Open now" });
  await dao.openVoting(open);
  for (let blocks = 0; blocks < 18; blocks++) await dao.node.mine(1);
  return { dao, old, open };
}

describe("a history of over 20,000 calls, with no cap set", () => {
  it.each(["bravo", "alpha", "nouns", "oz5-fractional", "oz5", "arbitrum"])(
    "is not read, and %s's open proposal is still found, and an old one by its id",
    async (variant) => {
      const { dao, old } = await oldDao(variant);
      await startWith({ ...ALCHEMY_FREE, ...(variant === "arbitrum" && { l1BlockNumber }) });
      const { added, channel, member, lacks, check } = await follow(stage, dao.address);
      expect(added).toMatch(/would take up to [\d,]{6,} RPC calls.*from_block.*RPC_DAILY_CALLS/s);
      await cardSaying(channel, "Open now");
      await lacks(/Older proposals and votes are left out/);
      expect(await check()).not.toContain("In sync");

      expect((await member.command(channel, "proposal", { proposal: `${old.id}` })).text).toContain("Long ago");
      expect(cardsIn(channel)).toHaveLength(1);
      expect(stage.rpc.count("eth_getLogs")).toBeLessThan(600);
    },
  );

  it("has a proposal found by the first vote on it, where nothing counts them and the search would be long", async () => {
    const { dao, open } = await oldDao("oz5-nft");
    // Past the one page that is read while the governor's start is sought.
    for (let blocks = 0; blocks < 10; blocks++) await dao.node.mine(1);
    await startWith(ALCHEMY_FREE);
    const { channel, lacks } = await follow(stage, dao.address);
    await lacks(/left out/);
    expect(cardsIn(channel)).toEqual([]);
    await dao.vote(open, dao.voters[0], "for");
    await cardSaying(channel, "Open now", "100%");
    expect(stage.rpc.count("eth_getLogs")).toBeLessThan(100);
  });

  it("is read from the URL that takes wide ranges, while the first keeps the live work", async () => {
    const { dao } = await oldDao("oz5");
    const wide = await proxyForTest(stage.chain.url);
    await startWith(ALCHEMY_FREE, { RPC_URL: `${stage.rpc.url},${wide.url}` });
    const { added, synced } = await follow(stage, dao.address);
    expect(added).not.toContain("RPC calls");
    expect(await synced()).toMatchObject({ proposalCount: 2 });
    expect(await calls('purpose="history"', 'method="eth_getLogs"')).toBeLessThan(60);
    wide.calls.length = 0;
    await polls(stage, 3);
    expect(wide.calls.filter(({ params }) => params[0] === "latest")).toEqual([]);
  });
});

it("asks for old logs and old state where they are kept, after one refusal of each", async () => {
  const dao = await deployGovernor(stage.chain.url, "oz5");
  await dao.propose();
  for (let blocks = 0; blocks < 400; blocks++) await dao.node.rpc("evm_mine");
  const archive = await proxyForTest(stage.chain.url, ALCHEMY_FREE);
  await startWith(PUBLICNODE, { RPC_URL: `${stage.rpc.url},${archive.url}` });
  expect(await (await follow(stage, dao.address)).synced()).toMatchObject({ proposalCount: 1 });
  const head = (await dao.node.head()).number;
  const tooOld = (method, blockOf) =>
    stage.rpc.calls.filter((call) => call.method === method && Number(blockOf(call.params)) < head - 100);
  expect(archive.count("eth_getLogs")).toBeGreaterThan(30);
  expect(tooOld("eth_getLogs", ([filter]) => filter.toBlock).length).toBeLessThanOrEqual(8);
  expect(tooOld("eth_getCode", ([, block]) => block).length).toBeLessThanOrEqual(2);
});

it("keeps to a 24th of RPC_DAILY_CALLS in an hour, through a restart, and history takes only what is left", async () => {
  const { dao } = await oldDao("bravo");
  await startWith(ALCHEMY_FREE, { RPC_DAILY_CALLS: `${24 * 1200}` });
  const { added, channel, moderator, check } = await follow(stage, dao.address);
  expect(added).toContain("what is left of the 28,800 a day");
  await expect.poll(check, { interval: 300 }).toContain("all the calls that RPC_DAILY_CALLS leaves");
  const history = await calls('purpose="history"');
  expect(history).toBeGreaterThan(50);

  await dao.propose({ description: "Still at once", from: dao.voters[2] });
  stage.wait(60_000);
  await cardSaying(channel, "Still at once");
  await restart(stage);
  let answer = "";
  for (let presses = 0; presses < 1200 && !answer.includes("RPC_DAILY_CALLS"); presses++) {
    await dao.node.mine(1);
    answer = unescaped(await moderator.command(channel, "dao add", { governor: dao.address, channel }));
  }
  expect(answer).toContain("RPC_DAILY_CALLS");
  expect(stage.rpc.count()).toBeLessThanOrEqual(1200);

  stage.wait(62 * 60_000);
  await expect.poll(() => calls('purpose="history"')).toBeGreaterThan(50);
});

it("leaves calls for another DAO, and for the one proposal that could pass, when one is flooded under a cap", async () => {
  const [hostile, honest] = [
    await deployHostileGovernor(stage.chain.url),
    await deployGovernor(stage.chain.url, "oz5"),
  ];
  await honest.node.mine(1);
  const from_block = (await honest.node.head()).number;
  await startWith({}, { RPC_DAILY_CALLS: "24000" });
  stage.wait(62 * 60_000);
  const flooded = await follow(stage, hostile.address, { from_block });
  const { channel } = await follow(stage, honest.address, { from_block });
  await hostile.propose(200);
  const passTime = async (check) => {
    stage.wait(20_000);
    return check();
  };
  await expect
    .poll(() => passTime(async () => (await flooded.sync()).missing.join()))
    .toContain("its share of RPC calls");
  await honest.propose({ description: "Beside a flood" });
  await expect.poll(() => passTime(() => cardsIn(channel))).toHaveLength(1);
  await hostile.vote(150n, 5);
  await expect.poll(() => passTime(() => cardsIn(flooded.channel, "#150"))).toHaveLength(1);
  expect(await calls('purpose="status"')).toBeLessThan(400);
});

it("reads the newest part of a gap that is too long to read whole", async () => {
  const dao = await deployGovernor(stage.chain.url, "oz5-nft");
  const tenMinutesEach = (blocks) => dao.node.rpc("hardhat_mine", toQuantity(blocks), "0x258");
  await startWith(ALCHEMY_FREE);
  const { channel, lacks } = await follow(stage, dao.address, { from_block: (await dao.node.head()).number });
  await polls(stage, 3);
  await restart(stage, {}, async () => {
    await tenMinutesEach(LONG);
    await dao.propose({ description: "Near its end" });
    await tenMinutesEach(400);
  });
  await cardSaying(channel, "Near its end");
  await lacks(/have not been read/);
  expect(stage.rpc.count("eth_getLogs")).toBeLessThan(300);
});

it("finds an open proposal behind a hundred cancelled ones", async () => {
  const { dao } = await oldDao("bravo");
  for (let made = 0; made < 100; made++) await dao.cancel(await dao.propose({ from: dao.voters[2] }));
  await dao.node.mine(20);
  await startWith(ALCHEMY_FREE);
  await cardSaying((await follow(stage, dao.address)).channel, "Open now");
});
