import { getAddress, parseEther, ZeroAddress } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { shortAddress } from "../../governance/hex.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { compiled } from "../support/governors/artifacts.ts";
import { testNode } from "../support/governors/node.ts";
import { deployGovernor, PAYMENT_WEI } from "../support/governors.ts";
import { startRecord } from "../support/record.ts";
import { startStage } from "../support/stage.ts";

const [alice, bob] = [1, 2].map((index) => localAccount(index).address.toLowerCase());
let stage, record, node;

const short = ({ address }) => `\`${shortAddress(getAddress(address))}\``;
const callTo = (contract, name, ...args) => ({
  to: contract.address,
  data: contract.abi.encodeFunctionData(name, args),
});
const amountsOf = ({ holdings }) => Object.fromEntries(holdings.map(({ asset, amount }) => [asset.address, amount]));
const movesOf = ({ movements }) => movements.map((it) => [it.direction, it.asset.address, it.amount, it.counterparty]);
const deployToken = async () => node.deploy(alice, await compiled("Oz5Token"), 0);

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

describe("one of our DAOs", () => {
  let local, dao, vault, coin, junk, art, items, market, server;
  const view = (guildId = undefined) => record.refreshed(() => record.treasury.of(dao, guildId));
  const command = (who, options = {}) => who.command(server.channel, "treasury", options);

  async function pass(description, calls) {
    const proposal = await local.propose(alice, description, calls);
    await local.openVoting(proposal);
    await local.vote(proposal, alice, "for");
    await local.closeVoting(proposal);
    await local.queue(proposal);
    return proposal;
  }

  beforeAll(async () => {
    const membership = { kind: "members", symbol: "SEAT", members: [alice] };
    local = await deployLocalDao(stage.chain.url, { name: "Orchard", membership });
    vault = local.timelock.toLowerCase();
    coin = await deployToken();
    junk = await node.deploy(alice, await compiled("WrappedEther"), "@everyone **ETH**");
    art = await node.deploy(alice, await loadArtifact("SampleNft"), "Art", "ART");
    items = await node.deploy(alice, await compiled("Items"));
    market = await node.deploy(alice, await loadArtifact("GavelMarket"));
    await coin.send(alice, "mint", vault, parseEther("500"));
    await node.send(bob, { ...callTo(junk, "deposit"), value: parseEther("7") });
    await junk.send(bob, "transfer", vault, parseEther("7"));
    await items.send(alice, "mint", vault, 5, 3);
    await art.send(bob, "mint", bob);
    await art.send(bob, "approve", market.address, 1);
    await market.send(bob, "list", art.address, 1, parseEther("1"));
    dao = await record.follow(local.governor);
    server = await stage.server(local.governor);
  });

  it("makes no call until asked, answers at once, and never calls junk", async () => {
    expect(record.rpc.calls.map(({ method }) => method)).toEqual(["eth_chainId"]);
    expect(await record.treasury.of(dao)).toMatchObject({ asOf: null, loading: true, holdings: [], address: vault });
    const treasury = await view();
    expect(amountsOf(treasury)).toEqual({ null: await node.balance(vault) });
    expect(treasury).toMatchObject({ foldedAway: 3, movements: [], missing: [], progress: 1 });
    expect(treasury.asOf.block).toBe((await node.head()).number);
    expect(JSON.stringify(record.rpc.calls)).not.toContain(junk.address);
  });

  it("shows what a proposal uses only once it passes, and what it has yet to spend until it is executed", async () => {
    await local.propose(alice, "Look at my token", [callTo(junk, "transfer", bob, 1)]);
    const proposal = await pass("Pay Bob and buy art", [
      callTo(coin, "transfer", bob, parseEther("100")),
      callTo(coin, "transfer", bob, parseEther("20")),
      { to: bob, value: parseEther("2") },
      { ...callTo(market, "buy", art.address, 1, parseEther("1")), value: parseEther("1") },
    ]);
    let treasury = await view();
    expect(treasury.holdings.map(({ asset, amount, committed }) => [asset.symbol, amount, committed])).toEqual([
      ["ETH", parseEther("10"), parseEther("3")],
      ["GOV", parseEther("500"), parseEther("120")],
    ]);
    expect(treasury.commitments).toMatchObject([{ proposal: { label: "#2", state: "queued" } }]);
    await expect
      .poll(async () => (await command(server.member)).text)
      .toContain(`#2 Pay Bob and buy art: 120 GOV (${short(coin)}), 3 ETH`);

    await local.reachEta(proposal);
    await local.execute(proposal);
    treasury = await view();
    expect(amountsOf(treasury)).toEqual({
      null: await node.balance(vault),
      [coin.address]: (await coin.read("balanceOf", vault))[0],
      [art.address]: 1n,
    });
    expect(treasury.holdings.at(-1).items).toEqual([{ tokenId: 1n, amount: 1n }]);
    expect(treasury).toMatchObject({ commitments: [], foldedAway: 2 });
    expect(movesOf(treasury)).toEqual([
      ["in", art.address, 1n, expect.any(String)],
      ["out", coin.address, parseEther("20"), bob],
      ["out", coin.address, parseEther("100"), bob],
      ["out", null, parseEther("2"), bob],
      ["out", null, parseEther("1"), market.address],
      ["in", coin.address, parseEther("500"), ZeroAddress],
    ]);
    expect(treasury.movements[0].time).toBe((await node.head()).timestamp);
  });

  it("charts the balance that the chain had at each sampled block", async () => {
    const [ether, tokens] = (await view()).history;
    for (const { block, amount } of ether.points) {
      expect(amount).toBe(BigInt(await node.rpc("eth_getBalance", vault, `0x${block.toString(16)}`)));
    }
    expect([...new Set(ether.points.map(({ amount }) => amount))]).toEqual(["0", "10", "7"].map(parseEther));
    expect([...new Set(tokens.points.map(({ amount }) => amount))]).toEqual(["0", "500", "380"].map(parseEther));
  });

  it("lets only a moderator list a token, for that server alone, and shows its name as text", async () => {
    const { member, moderator, channel } = server;
    const plain = await command(member);
    expect(plain.text).toContain("**7** ETH");
    expect(plain.text).toContain(`**1** ART (${short(art)}): #1`);
    expect(plain.text).toContain("2 unlisted tokens folded away");
    expect(plain.text).toContain("Plain ETH coming in leaves no log");
    expect(plain.link).toBe(`${stage.url}/daos/31337:${dao.profile.address}/treasury`);
    expect((await command(member, { list: junk.address })).text).toContain("Manage Server");

    const folded = await moderator.autocomplete(channel, "treasury", "list", { list: "" });
    expect(folded.map(({ value }) => value).sort()).toEqual([junk.address, items.address].sort());
    const listed = await command(moderator, { list: getAddress(junk.address) });
    expect(listed.text).toContain(`**7** @\u200beveryone \\*\\*ETH\\*\\* (${short(junk)})`);
    expect((await command(moderator, { list: items.address })).text).toContain(`**3** of ${short(items)}: #5 × 3`);

    const other = await stage.server(local.governor);
    expect((await other.member.command(other.channel, "treasury")).text).not.toContain(short(junk));
    for (const token of [junk, coin]) {
      expect((await command(moderator, { unlist: token.address })).text).not.toContain(short(token));
    }
  });

  it.each([
    [{ list: "USDC" }, "That is not an address"],
    [{ list: bob }, "answers like a token"],
    [{ unlist: bob }, "not listed in this server"],
    [{ list: bob, unlist: bob }, "either list or unlist"],
  ])("refuses %o", async (options, reason) => {
    expect((await command(server.moderator, options)).text).toContain(reason);
  });

  it("shows the public a listed token only while every server lists it", async () => {
    await record.treasury.list({ guildId: "1", dao: null }, junk.address);
    expect(amountsOf(await view())).toHaveProperty(junk.address);
    await record.follow(local.governor, "2");
    expect(amountsOf(await view())).not.toHaveProperty(junk.address);
    expect(amountsOf(await view("1"))).toHaveProperty(junk.address);
  });

  it("drops a transfer that a reorg undid, however long nobody looked", async () => {
    const before = await view();
    const snapshot = await node.rpc("evm_snapshot");
    await coin.send(alice, "mint", vault, 77);
    await node.mine(50);
    expect((await view()).movements[0].amount).toBe(77n);
    await node.rpc("evm_revert", snapshot);
    await node.mine(2000);
    const after = await view();
    expect([amountsOf(after), movesOf(after)]).toEqual([amountsOf(before), movesOf(before)]);
    expect(after.history[0].points.filter(({ block, amount }) => block > before.asOf.block && !amount)).toEqual([]);
    expect(after.history[1].points.map(({ amount }) => amount)).not.toContain(parseEther("380") + 77n);
  });

  it("finds a transfer whose log the node gave late", async () => {
    await coin.send(alice, "mint", vault, 88);
    record.rpc.faults.hiddenLogBlocks = 1;
    expect((await view()).movements[0].amount).not.toBe(88n);
    record.rpc.faults = {};
    expect((await view()).movements[0].amount).toBe(88n);
  });

  it("keeps its figures when the node is down, and says that they may be old", async () => {
    const before = await view();
    record.rpc.faults.down = true;
    const during = await view();
    expect(during.holdings).toEqual(before.holdings);
    expect(during.missing).toEqual([expect.stringContaining("may be out of date")]);
    record.rpc.faults = {};
    expect((await view()).missing).toEqual([]);
  });

  it("says that a chain it has no connection to could not be read, and does not load for ever", async () => {
    const id = await record.db.daos.add({ ...dao.profile, chainId: 10 }, 0);
    const treasury = await record.refreshed(() =>
      record.treasury.of({ ...dao, id, chainId: 10, profile: { ...dao.profile, chainId: 10 } }),
    );
    expect(treasury).toMatchObject({ asOf: null, missing: [expect.stringContaining("could not be read")] });
  });

  it("lets no crowd of visitors spend the operator's key", async () => {
    await view();
    record.rpc.calls.length = 0;
    const crowd = () => Promise.all(Array.from({ length: 30 }, () => record.treasury.of(dao)));
    expect((await crowd()).some(({ loading }) => loading)).toBe(false);

    await record.db.scans.addDebt(31337, 2 * 86_400_000, Date.now());
    record.wait(60_000);
    expect((await crowd())[0]).toMatchObject({ loading: false, missing: [expect.stringContaining("allowance")] });
    expect(record.rpc.count()).toBe(0);
    expect((await record.treasury.fresh({ guildId: "1", dao: null })).treasury.missing).toEqual([]);
    expect(record.rpc.count()).toBeGreaterThan(0);
    record.wait(3 * 86_400_000);
  });
});

describe("on a poor node", () => {
  it("reads ten blocks at a time, newest first, without old state, and says what it lacks", async () => {
    const third = await deployGovernor(stage.chain.url, "oz5");
    await third.give(third.treasury, 11n);
    await node.mine(100);
    await third.give(third.treasury, 22n);
    const dao = await record.follow(third.address);
    const floor = (await node.head()).number - 90;
    record.pruneLogs(floor);
    record.rpc.faults.keptStates = 64;

    let treasury = await record.refreshed(() => record.treasury.of(dao));
    expect(amountsOf(treasury)).toEqual({ null: await node.balance(third.treasury), [third.token]: 33n });
    expect(treasury.movements.map(({ amount }) => amount)).toEqual([22n]);
    expect(treasury.missing).toEqual([
      expect.stringMatching(/^\d+% of the chain's history has been read/),
      expect.stringContaining("no old balances"),
    ]);

    record.rpc.faults = {};
    record.rpc.calls.length = 0;
    treasury = await record.refreshed(() => record.treasury.of(dao));
    expect(treasury.movements.map(({ amount }) => amount)).toEqual([22n, 11n]);
    const ranges = record.rpc.calls.filter(({ method }) => method === "eth_getLogs").map(({ params }) => params[0]);
    const readBefore = floor + 20;
    expect(ranges.filter((it) => Number(it.fromBlock) <= readBefore && readBefore <= Number(it.toBlock))).toEqual([]);
  });

  it("names the tokens to a node that insists, on a Compound-style DAO", async () => {
    const third = await deployGovernor(stage.chain.url, "bravo");
    const coin = await deployToken();
    await coin.send(alice, "mint", third.treasury, 5);
    await third.give(third.treasury, 900n);
    const calldata = third.contracts.token.abi.getAbiCoder().encode(["address", "uint256"], [bob, 400]);
    const proposal = await third.propose({
      actions: [
        { target: third.token, value: 0n, signature: "transfer(address,uint256)", calldata },
        { target: third.payee, value: PAYMENT_WEI, signature: "", calldata: "0x" },
      ],
    });
    await third.openVoting(proposal);
    await third.vote(proposal, third.voters[0], "for");
    await third.closeVoting(proposal);
    const dao = await record.follow(third.address, "3");
    const view = () => record.refreshed(() => record.treasury.of(dao));
    record.rpc.faults.intercept = ({ method, params }) =>
      method === "eth_getLogs" && !params[0].address
        ? { message: "Please specify an address", code: -32701 }
        : undefined;

    const treasury = await view();
    expect(treasury.holdings.map(({ amount, committed }) => [amount, committed])).toEqual([
      [await node.balance(third.treasury), PAYMENT_WEI],
      [900n, 400n],
    ]);
    expect(treasury.missing).toContainEqual(expect.stringContaining("only the logs of tokens that are named"));
    await record.treasury.list({ guildId: "3", dao: null }, coin.address);
    expect(movesOf(await view())).toEqual([
      ["in", third.token, 900n, third.deployer],
      ["in", coin.address, 5n, ZeroAddress],
    ]);
  });
});
