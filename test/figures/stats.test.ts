import { crc32, inflateSync } from "node:zlib";
import { parseEther, solidityPacked } from "ethers";
import { PNG } from "pngjs";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { testNode } from "../support/governors/node.ts";
import { deployGovernor, PAYMENT_WEI, TREASURY_WEI, VARIANTS } from "../support/governors.ts";
import { startRecord } from "../support/record.ts";
import { startStage } from "../support/stage.ts";

const [alice, bob, carol] = [1, 2, 3].map((index) => localAccount(index).address.toLowerCase());
let stage, record, node;

const statsOf = (dao) => record.refreshed(() => record.stats.of(dao));
const listOf = (dao, page = { limit: 10 }) => record.refreshed(() => record.delegates.list(dao, page));
const powersOf = ({ delegates }) => Object.fromEntries(delegates.map(({ address, power }) => [address, power]));

/** The powers that the token itself reports for the three voters. */
async function contractPowers(token, name = "getVotes") {
  const pairs = await Promise.all([alice, bob, carol].map(async (it) => [it, (await token.read(name, it))[0]]));
  return Object.fromEntries(pairs.filter(([, power]) => power > 0n));
}

async function launch(membership, contract) {
  const local = await deployLocalDao(stage.chain.url, { name: "Orchard", membership });
  return { local, token: node.at(local.token, await loadArtifact(contract)), dao: await record.follow(local.governor) };
}

beforeAll(async () => {
  stage = await startStage();
  record = await startRecord(stage);
  node = testNode(stage.chain.url);
});
afterEach(() => {
  record.rpc.faults = {};
});
afterAll(async () => {
  await record.close();
  await stage.close();
});

describe("a staking DAO", () => {
  let local, token, dao, open;

  async function decide(title, votes) {
    const proposal = await local.propose(alice, title);
    await local.openVoting(proposal);
    for (const [voter, choice] of votes) await local.vote(proposal, voter, choice);
    await local.closeVoting(proposal);
  }

  function stake(from, ether) {
    const value = parseEther(ether);
    return node.send(from, { to: token.address, data: token.abi.encodeFunctionData("stake", [value]), value });
  }

  beforeAll(async () => {
    ({ local, token, dao } = await launch({ kind: "stake", symbol: "BUILD", asset: "ETH" }, "GavelStake"));
  });

  it("has no figures before anyone stakes or proposes", async () => {
    expect(await statsOf(dao)).toMatchObject({ passRate: null, turnout: [], supply: 0n, spread: { majority: 0 } });
    const { member, channel } = await stage.server(local.governor);
    const reply = await member.command(channel, "stats");
    expect(reply.text).toContain("Nobody has voting power yet.");
    expect(reply.message.attachments).toEqual([]);
  });

  it("agrees with the contracts on stakes, results and turnout", async () => {
    await stake(alice, "4");
    await stake(bob, "3");
    await stake(carol, "1");
    await decide("Passes", [
      [alice, "for"],
      [bob, "against"],
    ]);
    await stake(carol, "2");
    await local.cancel(await local.propose(bob, "Withdrawn"), bob);
    await decide("Fails", [[bob, "against"]]);
    open = await local.propose(alice, "Open");
    await local.openVoting(open);

    const stats = await statsOf(dao);
    expect(stats).toMatchObject({
      proposals: { total: 4, passed: 1, defeated: 1, cancelled: 1, open: 1 },
      passRate: 0.5,
      votes: 3,
      voters: { total: 2, active: 2 },
      staked: true,
      supply: await node.balance(token.address),
      spread: { delegated: parseEther("10"), delegates: 3, majority: 2, median: parseEther("3") },
      missing: [],
    });
    expect(stats.turnout.map(({ proposal, voters, share }) => [proposal.label, voters, share])).toEqual([
      ["#1", 2, 0.875],
      ["#3", 1, 0.3],
      ["#4", 0, 0],
    ]);
    for (const { proposal, tally } of stats.turnout) {
      expect([tally.against, tally.for, tally.abstain]).toEqual([
        ...(await local.contract.proposalVotes(proposal.ref)),
      ]);
    }
  });

  it("pages through delegates with equal power, and gives an address its record", async () => {
    const first = await listOf(dao, { limit: 2 });
    const second = await listOf(dao, { limit: 2, cursor: first.next });
    expect({ ...powersOf(first), ...powersOf(second) }).toEqual(await contractPowers(token));
    expect([first.delegates.length, second.delegates.length, second.next]).toEqual([2, 1, null]);
    await expect(record.delegates.list(dao, { limit: 2, cursor: "1-0x'" })).rejects.toThrow("not a cursor");
    expect((await record.delegates.of(bob)).daos).toMatchObject([
      { dao: { id: dao.id }, power: parseEther("3"), votesCast: 2, proposalsMade: 1, participation: 2 / 3 },
    ]);
  });

  it("takes back a vote and a delegation that a reorg undid", async () => {
    const snapshot = await node.rpc("evm_snapshot");
    await local.vote(open, carol, "for");
    await token.send(bob, "delegate", alice);
    await node.mine(40);
    expect(await statsOf(dao)).toMatchObject({ votes: 4, voters: { total: 3 }, spread: { majority: 1 } });
    await node.rpc("evm_revert", snapshot);
    await node.mine(60);
    const stats = await statsOf(dao);
    expect(stats).toMatchObject({ votes: 3, voters: { total: 2 }, spread: { majority: 2 } });
    expect(stats.turnout.at(-1).voters).toBe(0);
    expect(powersOf(await listOf(dao))).toEqual(await contractPowers(token));
  });

  it("shows no power rather than a wrong one while the node holds a log back", async () => {
    await stake(alice, "1");
    record.rpc.faults.hiddenLogBlocks = 1;
    const page = await listOf(dao);
    expect(page).toMatchObject({ totals: null, missing: [expect.stringContaining("do not match")] });
    expect(powersOf(page)[alice]).toBeNull();
    record.rpc.faults = {};
    expect(powersOf(await listOf(dao))).toEqual(await contractPowers(token));
  });

  it("gives the headline figures in Discord, with a chart that is a sound PNG", async () => {
    const { member, channel } = await stage.server(local.governor);
    await expect.poll(async () => (await member.command(channel, "stats")).text).toContain("**3 votes** by 2 voters");
    const { text, link, message } = await member.command(channel, "stats");
    expect(text).toContain("Pass rate: **50%**");
    expect(text).toContain("Total staked: **11 BUILD**");
    expect(text).toContain("**2** of them make a majority");
    expect(text).toContain("largest 45.4%, median 3 BUILD");
    expect(link).toBe(`${stage.url}/daos/31337:${dao.profile.address}/stats`);

    const png = Buffer.from(await (await fetch(message.embeds[0].image.url)).arrayBuffer());
    const end = 41 + png.readUInt32BE(33);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(37, end)));
    const pixels = inflateSync(png.subarray(41, end));
    expect(pixels.length).toBe((1 + png.readUInt32BE(16) * 4) * png.readUInt32BE(20));
    // Proposal #1 had 4 of 8 For. Against had 3 of 8 there, and 3 of 10 on #3.
    const area = (color) => PNG.sync.read(png).data.toString("hex").split(color).length - 1;
    expect(area("dd2e44") / area("78b159")).toBeCloseTo(0.675 / 0.5, 1);
  });
});

const allocations = [alice, bob, carol].map((address, index) => ({ address, amount: 3 - index }));

it.each([
  ["GavelToken", { kind: "token", allocations }],
  ["GavelNft", { kind: "nft", allocations }],
  ["GavelMembers", { kind: "members", members: [alice, bob, carol] }],
])("agrees with %s on who has the votes", async (contract, membership) => {
  const { token, dao } = await launch(membership, contract);
  await token.send(carol, "delegate", bob);
  const powers = await contractPowers(token);
  expect(powersOf(await listOf(dao))).toEqual(powers);
  const total = powers[alice] + powers[bob];
  expect(await statsOf(dao)).toMatchObject({
    staked: false,
    supply: total,
    spread: { delegated: total, delegates: 2 },
  });
});

it("reads a Compound-style token from before its governor, and asks it directly while history is unread", async () => {
  const third = await deployGovernor(stage.chain.url, "alpha");
  const { token } = third.contracts;
  const proposal = await third.propose();
  await third.openVoting(proposal);
  await third.vote(proposal, bob, "for");
  await node.mine(100);
  const dao = await record.follow(third.address);
  const powers = await contractPowers(token, "getCurrentVotes");

  record.pruneLogs((await node.head()).number - 90);
  const partial = await listOf(dao);
  expect(powersOf(partial)).toEqual({ [bob]: powers[bob] });
  expect(partial).toMatchObject({ totals: null, missing: [expect.stringContaining("% of the chain's history")] });
  expect((await record.delegates.of(alice)).daos.at(-1)).toMatchObject({ power: null, proposalsMade: 1 });

  record.rpc.faults = {};
  expect(powersOf(await listOf(dao))).toEqual(powers);
  const [supply] = await token.read("totalSupply");
  expect(await statsOf(dao)).toMatchObject({ supply, turnout: [{ supply, share: 0.03 }], spread: { majority: 2 } });
});

describe("other people's governors", () => {
  // Arbitrum's variant differs only in a clock that needs a proxy of its own.
  const variants = VARIANTS.filter((variant) => variant !== "arbitrum");

  // The client goes on asking for ten blocks at a time once it has met that limit.
  beforeAll(async () => {
    await record.close();
    record = await startRecord(stage, "governors");
  });

  it.each(variants)("agrees with %s, on a node without old state", async (variant) => {
    const third = await deployGovernor(stage.chain.url, variant);
    const { token } = third.contracts;
    const proposal = await third.propose();
    await third.openVoting(proposal);
    await third.vote(proposal, alice, "for");
    await third.vote(proposal, carol, "against");
    await third.closeVoting(proposal);
    await third.give(third.treasury, 2n);
    const dao = await record.follow(third.address);
    record.rpc.faults.keptStates = 2;

    const stats = await statsOf(dao);
    const powers = await contractPowers(token, token.abi.hasFunction("getVotes") ? "getVotes" : "getCurrentVotes");
    expect(stats).toMatchObject({ proposals: { total: 1, passed: 1 }, votes: 2, voters: { total: 2 } });
    // Only OpenZeppelin's tokens remember their supply.
    const remembers = token.abi.hasFunction("getPastTotalSupply");
    const [past] = remembers ? await token.read("getPastTotalSupply", proposal.voteStart) : [null];
    expect(stats.turnout).toMatchObject([{ tally: await third.tally(proposal), voters: 2, supply: past }]);
    expect(stats.missing).toEqual(past ? [] : [expect.stringContaining("supply at some proposals' snapshots")]);
    expect(powersOf(await listOf(dao))).toMatchObject(powers);

    const { holdings } = await record.refreshed(() => record.treasury.of(dao));
    expect(holdings.map(({ asset, amount, committed }) => [asset.address, amount, committed])).toEqual([
      [null, TREASURY_WEI, variant === "alpha" ? 0n : PAYMENT_WEI],
      [third.token, (await token.read("balanceOf", third.treasury))[0], 0n],
    ]);
  });

  it("counts one who votes in parts as one voter", async () => {
    const third = await deployGovernor(stage.chain.url, "oz5-fractional");
    const proposal = await third.propose();
    await third.openVoting(proposal);
    const parts = solidityPacked(["uint128", "uint128", "uint128"], [1, 2, 3]);
    const vote = () => third.contracts.governor.send(bob, "castVoteWithReasonAndParams", proposal.id, 255, "", parts);
    await vote();
    const dao = await record.follow(third.address);
    expect(await statsOf(dao)).toMatchObject({ votes: 1, turnout: [{ voters: 1 }] });
    await vote();
    const turnout = [{ voters: 1, tally: await third.tally(proposal) }];
    expect(await statsOf(dao)).toMatchObject({ votes: 2, voters: { total: 1 }, turnout });
    expect((await listOf(dao)).delegates[1]).toMatchObject({ address: bob, votesCast: 1, participation: 1 });
  });
});
