import { Contract, Interface, toQuantity, ZeroHash } from "ethers";
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao, sendAs } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn } from "../support/channel.ts";
import { auditRound, follow, METRICS_TOKEN, metric, polls, restart, settle } from "../support/followed.ts";
import { deployGovernor } from "../support/governors.ts";
import { startStage } from "../support/stage.ts";

const VOTERS = [1, 2, 3, 4, 5, 6, 7, 8].map((index) => localAccount(index).address);
const [alice, bob] = VOTERS;
let stage;

beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
});
afterAll(() => stage.close());
beforeEach(() =>
  restart(stage, {}, async () => {
    stage.rpc.faults = {};
  }),
);

function ownDao() {
  const allocations = VOTERS.map((address, index) => ({ address, amount: `${index === 0 ? 900 : 10 + index}` }));
  return deployLocalDao(stage.chain.url, { name: "Audited", membership: { kind: "token", allocations } });
}

const mine = ({ node }, blocks) => node.send("hardhat_mine", [toQuantity(blocks)]);

async function openProposal(dao, title, calls = undefined) {
  const proposal = await dao.propose(alice, title, calls);
  await dao.openVoting(proposal);
  return proposal;
}

async function inOneBlock({ node }, work) {
  await node.send("evm_setAutomine", [false]);
  await work();
  await node.send("evm_mine", []);
  await node.send("evm_setAutomine", [true]);
}

async function vote(dao, proposal, voters) {
  for (const voter of voters) await dao.vote(proposal, voter, "for");
}

async function queued(dao, title, calls = undefined) {
  const proposal = await openProposal(dao, title, calls);
  await dao.vote(proposal, alice, "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await dao.reachEta(proposal);
  return proposal;
}

describe("a node that refuses old logs, after downtime", () => {
  it.each([
    ["as PublicNode does", undefined],
    ["in words of its own", { message: "upgrade your plan" }],
    ["with a bare HTTP error", "503"],
  ])("%s: follows on, names the gap, and fills it when it can", async (_how, overAge) => {
    const dao = await ownDao();
    const { channel, synced, lacks, check, api } = await follow(stage, dao.governor);
    await synced();
    await restart(stage, {}, async () => {
      await mine(dao, 20);
      await vote(dao, await openProposal(dao, "In the gap"), [alice, bob]);
      await mine(dao, 600);
      stage.rpc.faults = { keptLogs: 90, overAge };
    });
    await dao.propose(alice, "After the gap");
    await cardSaying(channel, "After the gap");
    await lacks(/Blocks \d+ to \d+ have not been read/);
    expect(await check()).toMatch(/Blocks \d+ to \d+ have not been read/);
    expect((await fetch(`${stage.url}/readyz`)).status).toBe(200);
    expect(await metric(stage, "gavel_gap_blocks")).toBeGreaterThan(500);

    stage.rpc.faults = {};
    stage.wait(3_600_000);
    expect(await synced()).toMatchObject({ proposalCount: 2 });
    await expect.poll(api).toMatchObject({ voteCount: 2 });
    await cardSaying(channel, "In the gap");
    expect(cardsIn(channel)).toHaveLength(2);
  });

  it("counts into the gap the blocks whose logs had not yet come when Gavel stopped", async () => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    const { channel, synced, sync, lacks } = await follow(stage, dao.address);
    await synced();
    stage.rpc.faults = { noFilters: true, hiddenLogBlocks: 3 };
    await restart(stage);
    await dao.propose({ description: "# Late" });
    const { number } = await dao.node.head();
    await expect.poll(sync).toMatchObject({ block: number });
    await restart(stage, {}, async () => {
      await dao.node.mine(600);
      stage.rpc.faults = { keptLogs: 90 };
    });
    await lacks(/Blocks \d+ to \d+ have not been read/);
    expect(Number(/Blocks (\d+)/.exec((await sync()).missing.join())[1])).toBeLessThanOrEqual(number);

    stage.rpc.faults = {};
    stage.wait(3_600_000);
    await cardSaying(channel, "Late");
  });
});

describe("a node that answers a wide range with no logs", () => {
  it.each([200, 30])("over %i blocks hides no proposal, though nothing counts them", async (emptyOver) => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    await dao.node.mine(300);
    await dao.propose();
    await dao.node.mine(1500);
    stage.rpc.faults = { emptyOver };
    expect(await (await follow(stage, dao.address)).synced()).toMatchObject({ proposalCount: 1 });
  });

  it("hides nothing that happened during downtime", async () => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    const { channel, synced } = await follow(stage, dao.address);
    await synced();
    await restart(stage, {}, async () => {
      await dao.node.mine(300);
      await dao.propose({ description: "While away" });
      await dao.node.mine(1500);
      stage.rpc.faults = { emptyOver: 200 };
    });
    await cardSaying(channel, "While away");
  });
});

describe("a node that answers for old blocks with no logs", () => {
  it("is not believed", async () => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    await dao.propose();
    const from_block = (await dao.node.head()).number;
    await dao.node.mine(300);
    await dao.give(dao.stranger, 1n);
    stage.rpc.faults = { maxBlocks: 20, emptyBelow: from_block + 200 };
    await (await follow(stage, dao.address, { from_block })).lacks(/no node gives blocks that old/);
  });
});

describe("a node that cuts its replies short", () => {
  it.each(["first", "last"])("and keeps the %s logs loses no vote", async (cutKeeps) => {
    const dao = await ownDao();
    await vote(dao, await openProposal(dao, "Eight votes"), VOTERS);
    await mine(dao, 40);
    stage.rpc.faults = { cutAt: 5, cutKeeps };
    expect(await (await follow(stage, dao.governor)).synced()).toMatchObject({ proposalCount: 1, voteCount: 8 });
  });

  it("loses no proposal beside a block that has more than it will give", async () => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    const { governor } = dao.contracts;
    await inOneBlock({ node: { send: (method, params) => dao.node.rpc(method, ...params) } }, async () => {
      for (const title of "abcdef") {
        const data = governor.abi.encodeFunctionData("propose", [[dao.payee], [0], ["0x"], title]);
        await dao.node.rpc("eth_sendTransaction", { from: alice, to: dao.address, data, gas: "0x80000" });
      }
    });
    await dao.propose();
    await dao.node.mine(40);
    stage.rpc.faults = { cutAt: 5 };
    expect(await (await follow(stage, dao.address)).synced()).toMatchObject({ proposalCount: 7 });
  });

  it("loses none of more votes in one block than it will give", async () => {
    const dao = await ownDao();
    const { synced, api } = await follow(stage, dao.governor);
    const proposal = await openProposal(dao, "One block");
    await synced();
    await settle(stage);
    stage.rpc.faults = { cutAt: 5 };
    await inOneBlock(dao, () => vote(dao, proposal, VOTERS));
    await polls(stage, 2);
    await auditRound(stage);
    await expect.poll(api).toMatchObject({ voteCount: 8, sync: { state: "synced" } });
  });
});

it("counts three votes that a node gives one index, and each once when it later gives them others", async () => {
  const dao = await ownDao();
  stage.rpc.faults = { logIndexPerTransaction: true };
  const { synced, api } = await follow(stage, dao.governor);
  const proposal = await openProposal(dao, "One index");
  await vote(dao, proposal, [alice]);
  await inOneBlock(dao, async () => {
    await vote(dao, proposal, VOTERS.slice(1, 4));
  });
  await expect.poll(api).toMatchObject({ voteCount: 4 });
  await restart(stage, {}, async () => {
    stage.rpc.faults = {};
  });
  await vote(dao, proposal, [VOTERS[4]]);
  await expect.poll(async () => (await api()).voteCount).toBeGreaterThan(4);
  expect(await synced()).toMatchObject({ voteCount: 5 });
});

it("names the proposal whose votes no reading brings, and mends it when one does", async () => {
  const dao = await ownDao();
  await vote(dao, await openProposal(dao, "Withheld"), [alice, bob]);
  const hidden = await dao.node.getBlockNumber();
  await mine(dao, 40);
  const logs = await dao.node.send("eth_getLogs", [{ address: dao.governor, fromBlock: "0x0" }]);
  stage.rpc.faults = {
    staleLogs: logs.filter(({ blockNumber }) => Number(blockNumber) !== hidden),
    intercept: ({ method }) => (method.includes("Receipt") ? { message: "not on this plan" } : undefined),
  };
  const { lacks, check, synced } = await follow(stage, dao.governor);
  await lacks(/votes on #1 do not add up/);
  expect(await check()).not.toContain("In sync");
  expect(await metric(stage, "gavel_daos_with_findings")).toBe(1);

  delete stage.rpc.faults.intercept;
  stage.wait(6 * 3_600_000);
  expect(await synced()).toMatchObject({ voteCount: 2 });
});

it("fills a hole in counted ids, and takes out a vote that the contract never had", async () => {
  const dao = await ownDao();
  const snapshot = await dao.node.send("evm_snapshot", []);
  await vote(dao, await openProposal(dao, "Kept"), [bob]);
  const [phantom] = await dao.node.send("eth_getLogs", [{ address: dao.governor, fromBlock: "latest" }]);
  await dao.node.send("evm_revert", [snapshot]);
  await vote(dao, await openProposal(dao, "Kept"), [alice]);
  const logs = await dao.node.send("eth_getLogs", [{ address: dao.governor, fromBlock: "0x0" }]);
  await dao.propose(alice, "Never in a range");
  await mine(dao, 40);
  stage.rpc.faults = { staleLogs: [...logs, { ...phantom, transactionIndex: "0x1", logIndex: "0x1" }] };
  const { channel, lacks, synced } = await follow(stage, dao.governor);
  await cardSaying(channel, "Never in a range");
  await lacks(/votes on #1 do not add up/);

  stage.rpc.faults = {};
  stage.wait(6 * 3_600_000);
  expect(await synced()).toMatchObject({ proposalCount: 2, voteCount: 1 });
});

it('does not say "synced" while it looks for a proposal that only a vote has told of', async () => {
  const dao = await deployGovernor(stage.chain.url, "oz5");
  const { governor } = dao.contracts;
  const { get, sync, synced } = await follow(stage, dao.address);
  await synced();
  const [search, asked] = [Promise.withResolvers(), Promise.withResolvers()];
  onTestFinished(search.resolve);
  const getter = governor.abi.getFunction("proposalSnapshot").selector;
  function intercept({ method, params }) {
    if (method !== "eth_call" || !params[0].data.startsWith(getter)) return undefined;
    asked.resolve();
    return search.promise;
  }
  await restart(stage, {}, async () => {
    const proposal = await dao.propose();
    await dao.openVoting(proposal);
    await dao.vote(proposal, dao.voters[0], "for");
    const staleLogs = await dao.node.rpc("eth_getLogs", { address: dao.address, fromBlock: "latest" });
    stage.rpc.faults = { staleLogs, intercept };
  });
  await asked.promise;
  // The search can begin before the restarted follower has caught up.
  await expect.poll(sync).not.toMatchObject({ state: "behind" });
  expect([(await sync()).state, (await get("/proposals")).items]).toEqual(["loading", []]);

  stage.rpc.faults = {};
  search.resolve();
  expect(await synced()).toMatchObject({ proposalCount: 1, voteCount: 1 });
});

it("sees that a queued proposal was executed on the timelock itself", async () => {
  const dao = await ownDao();
  const { channel } = await follow(stage, dao.governor);
  const { args } = await queued(dao, "By the back door");
  await cardSaying(channel, "By the back door", "Queued");
  await polls(stage, 2);
  const timelock = new Contract(dao.timelock, (await loadArtifact("TimelockController")).abi, dao.node);
  const salt = `0x${((BigInt(dao.governor) << 96n) ^ BigInt(args[3])).toString(16).padStart(64, "0")}`;
  await dao.node.send("hardhat_impersonateAccount", [dao.governor]);
  await dao.node.send("hardhat_setBalance", [dao.governor, toQuantity(10n ** 18n)]);
  await sendAs(dao.node, dao.governor, timelock, "executeBatch", ...args.slice(0, 3), ZeroHash, salt);
  stage.wait(6000);
  await expect.poll(() => headlinesIn(channel, "By the back door").at(-1)).toBe("Executed");
});

it("follows a DAO to its new timelock, and judges open proposals by that, though a simulation on the old one ends last", async () => {
  const [dao, other] = [await ownDao(), await ownDao()];
  await dao.node.send("hardhat_setBalance", [other.timelock, "0x0"]);
  const { channel, api, get } = await follow(stage, dao.governor);
  const data = new Interface(["function updateTimelock(address)"]).encodeFunctionData("updateTimelock", [
    other.timelock,
  ]);
  const move = await queued(dao, "Move house", [{ to: dao.governor, data }]);
  await dao.propose(alice, "Pay from the old one", [{ to: bob, value: 10n ** 18n }]);
  await cardSaying(channel, "Pay from the old one", "would succeed");
  const ether = async () => (await get("/treasury")).holdings[0]?.amount;
  await expect.poll(ether, { interval: 200 }).toBe(`${10n ** 19n}`);

  const [begun, released] = [Promise.withResolvers(), Promise.withResolvers()];
  stage.rpc.faults = {
    async intercept({ params }) {
      const names = (hex) => JSON.stringify(params).toLowerCase().includes(hex.slice(2).toLowerCase());
      if (names(bob) && names(dao.timelock) && !names(other.timelock)) {
        begun.resolve();
        await released.promise;
      } else if (params?.[0]?.data === dao.contract.interface.encodeFunctionData("timelock")) await begun.promise;
    },
  };
  await dao.execute(move);
  await expect.poll(async () => (await api()).treasury.toLowerCase()).toBe(other.timelock.toLowerCase());
  await cardSaying(channel, "Pay from the old one", "would fail");
  released.resolve();
  stage.wait(31_000);
  await expect.poll(ether, { interval: 200 }).toBe("0");
  await settle(stage);
  expect(cardsIn(channel, "Pay from the old one")[0].text).toContain("would fail");
});

it("reads a chain again that was reset far below all that it remembered, and has grown past it", async () => {
  const dao = await ownDao();
  const snapshot = await dao.node.send("evm_snapshot", []);
  await dao.propose(alice, "Gone");
  await mine(dao, 680);
  const { channel, synced, get } = await follow(stage, dao.governor);
  await cardSaying(channel, "Gone");
  await synced();
  await restart(stage, {}, async () => {
    await dao.node.send("evm_revert", [snapshot]);
    await mine(dao, 5);
    await dao.propose(alice, "Real");
    await mine(dao, 800);
  });
  await cardSaying(channel, "Real");
  await cardSaying(channel, "Gone", "Dropped");
  await synced();
  expect((await get("/proposals")).items.map(({ title }) => title)).toEqual(["Real"]);
});

it.each(["first", "second"])(
  "gives each server what it asked for when the %s adds a DAO from a late block",
  async (late) => {
    const dao = await ownDao();
    await openProposal(dao, "Open for long");
    await mine(dao, 40);
    const fromBlock = await dao.node.getBlockNumber();
    await dao.propose(alice, "Recent");
    const servers = {};
    for (const which of ["first", "second"]) {
      servers[which === late ? "recent" : "whole"] = await follow(
        stage,
        dao.governor,
        which === late ? { from_block: fromBlock } : {},
      );
      await Object.values(servers).at(-1).synced();
    }
    await cardSaying(servers.whole.channel, "Open for long");
    for (const { channel } of Object.values(servers)) await cardSaying(channel, "Recent");
    await polls(stage, 3);
    expect(cardsIn(servers.recent.channel)).toHaveLength(1);
  },
);

it("announces no old history when a reset takes it back to the first block, and follows the short chain at once", async () => {
  const dao = await ownDao();
  await dao.closeVoting(await dao.propose(alice, "Long over"));
  const snapshot = await dao.node.send("evm_snapshot", []);
  await mine(dao, 700);
  const { channel, synced } = await follow(stage, dao.governor);
  await synced();
  const { timestamp } = await dao.node.getBlock("latest");
  await dao.node.send("evm_revert", [snapshot]);
  await dao.node.send("evm_mine", [timestamp + 60]);
  await dao.propose(alice, "On the short chain");
  await cardSaying(channel, "On the short chain");
  expect(await synced()).toMatchObject({ proposalCount: 2 });
  expect(cardsIn(channel)).toHaveLength(1);
});
