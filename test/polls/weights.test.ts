import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { compiled } from "../support/governors/artifacts.ts";
import { testNode } from "../support/governors/node.ts";
import { deployGovernor, l1BlockNumber, walletOf } from "../support/governors.ts";
import { newWallet } from "../support/new-wallet.ts";
import { ballotsIn, withPolls } from "../support/polls.ts";
import { queryOf } from "../support/rows.ts";
import { PUBLICNODE } from "../support/rpc-proxy/providers.ts";
import { QUICK_PACE } from "../support/snapshot-hub.ts";
import { ALICE, BOB, POWERS, withSpaces } from "../support/space-stage.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";

const WHOLE = 10n ** 18n;
let stage, node, owner;

beforeAll(async () => {
  stage = withSpaces(stageIn(await startSurroundings(), { hubPace: QUICK_PACE }));
  await stage.start();
  node = testNode(stage.chain.url);
  owner = (await newWallet(stage)).address;
});
afterEach(() => {
  stage.rpc.faults = {};
});
afterAll(() => stage.close());

const server = async (governor) => withPolls(stage, await stage.server(governor));
const deploy = async (name, ...args) => node.deploy(owner, await compiled(name), ...args);
const wallets = (count) => Promise.all(Array.from({ length: count }, () => newWallet(stage)));

/** One by one, since `hardhat_mine` leaves blocks that have no state. */
async function mine(blocks) {
  for (let mined = 0; mined < blocks; mined++) await node.rpc("evm_mine");
}

describe("a governor's voting power", () => {
  it.each(["oz5", "oz4", "bravo", "arbitrum", "nouns", "builder"])(
    "on %s is as of the opening, with no old state, for delegates and not delegators",
    async (variant) => {
      const dao = await deployGovernor(stage.chain.url, variant);
      const [alice, bob, holder, stranger] = [dao.voters[0], dao.voters[1], dao.holder, dao.stranger].map(walletOf);
      const clock = variant === "arbitrum" ? { l1BlockNumber } : {};
      stage.rpc.faults = clock;
      const { voter, open } = await server(dao.address);
      const { token } = dao.contracts;
      // In the very last block, unless the clock ticks more slowly than that.
      await token.send(bob.address, "delegate", alice.address);
      if (variant === "arbitrum") await mine(4);
      const { vote, file } = await open();
      await vote(await voter(alice), "oak");

      await dao.give(stranger.address, dao.share);
      await token.send(alice.address, "delegate", stranger.address);
      for (const { address } of [stranger, holder, bob]) await token.send(address, "delegate", address);
      await mine(5);
      stage.rpc.faults = { ...clock, keptStates: 2 };
      // An NFT of Nouns' kind needs no delegating.
      for (const wallet of dao.share === 1n ? [bob, stranger] : [bob, holder, stranger])
        expect(await vote(await voter(wallet), "ash")).toContain("had no voting power when");
      expect((await file()).ballots).toMatchObject([{ vote: "Oak", weight: `${8n * dao.share}` }]);
    },
  );

  it("is refused where the governor does not tell of the past", async () => {
    const { channel, moderator } = await server((await deployGovernor(stage.chain.url, "nouns-fork")).address);
    expect((await moderator.command(channel, "poll create", { question: "?", choices: "a,b" })).text).toContain(
      "does not tell what voting power",
    );
  });
});

describe("holdings", () => {
  const STANDARDS = {
    "ERC-20": {
      decimals: 18,
      deploy: () => deploy("Oz5Token", 0),
      mint: (token, to, count) => token.send(owner, "mint", to, BigInt(count) * WHOLE),
      move: (token, from, to) => token.send(from, "transfer", to, 2n * WHOLE),
    },
    "ERC-721": {
      decimals: 0,
      deploy: () => deploy("Oz5Nft"),
      mint: (token, to, count) => token.send(owner, "mint", to, count),
      move: (token, from, to) => token.send(from, "transferFrom", from, to, 1),
    },
    "ERC-1155": {
      decimals: 0,
      id: "/7",
      deploy: () => deploy("Items"),
      mint: (token, to, count) =>
        token.send(owner, "mint", to, 7, count).then(() => token.send(owner, "mint", to, 8, 50)),
      move: (token, from, to) => token.send(from, "safeBatchTransferFrom", from, to, [8, 7], [9, 2], "0x"),
    },
  };

  const cases = Object.keys(STANDARDS).flatMap((standard) => [
    [standard, 1, 20],
    [standard, 15, 20],
  ]);
  it.each([...cases, ["ERC-20", 1, 3]])(
    "of an %s are as of the opening, on a node that keeps %i states, %i blocks on",
    async (standard, keptStates, blocks) => {
      const { deploy, mint, move, decimals, id = "" } = STANDARDS[standard];
      const [token, [early, late, buyer]] = [await deploy(), await wallets(3)];
      await mint(token, late.address, 3);
      await mint(token, early.address, 5);
      stage.rpc.faults = { keptStates, maxBlocks: 10 };
      const { voter, open } = await server();
      const linked = await voter(early);
      const { vote, file } = await open({ token: token.address + id });

      await mint(token, early.address, 100);
      await mine(blocks);
      await move(token, late.address, buyer.address);
      expect(await vote(await voter(buyer), "elm")).toContain("held no");
      await vote(linked, "oak");
      await vote(await voter(late), "ash");
      expect(ballotsIn(await file(), decimals)).toEqual(["Oak 5", "Ash 3"]);
    },
  );

  async function heldPoll(name = "RebasingToken") {
    const [token, [early, late]] = [await deploy(name), await wallets(2)];
    for (const { address } of [early, late]) await token.send(owner, "mint", address, 4n * WHOLE);
    const place = await server();
    return { ...place, token, early, late, start: () => place.open({ token: token.address }) };
  }

  it("are followed as they move, for a node that soon forgets its logs too", async () => {
    stage.rpc.faults = { ...PUBLICNODE, keptLogs: 30, keptStates: 30 };
    const { token, early, late, voter, start } = await heldPoll();
    const { vote } = await start();
    await token.send(early.address, "transfer", late.address, WHOLE);
    for (let step = 0; step < 3; step++) {
      await mine(15);
      const settled = (await node.head()).number - 12;
      const watchOf = async () =>
        (await queryOf(stage, `select watch from polls where terms like '%${token.address}%'`))[0].watch;
      stage.wait(60_000);
      await stage.soon(watchOf).toContain(`"block":${settled},`);
    }
    expect(await vote(await voter(late), "oak")).toContain("with 4 GROW");
  });

  it.each([
    ["", undefined],
    [
      " and takes no search without an address",
      ({ method, params }) =>
        method === "eth_getLogs" && !params[0].address
          ? { message: "Please specify an address in your request", code: -32701 }
          : undefined,
    ],
  ])("miss no transfer on a node whose logs come late%s", async (_, intercept) => {
    const { token, early, late, voter, start } = await heldPoll();
    stage.rpc.faults = { keptStates: 3, hiddenLogBlocks: 20, intercept };
    const { vote } = await start();
    await mine(6);
    await token.send(early.address, "transfer", late.address, WHOLE);
    await mine(15);
    expect(await vote(await voter(late), "oak")).toContain("with 4 GROW");
    stage.rpc.faults = { keptStates: 3 };
    await mine(10);
    expect(await vote(await voter(early), "oak")).toContain("with 4 GROW");
  });

  it.each([
    ["its logs are gone too", { keptLogs: 5 }, [1, 1], false],
    ["the token rebases", {}, [2, 2], false],
    ["the token's balances grow by themselves", {}, [2, 1], true],
  ])("are said to be unknown, and never taken from today, where %s", async (_, faults, factors, hasWitness) => {
    const { token, early, late, voter, start } = await heldPoll();
    const linked = hasWitness && (await voter(early));
    stage.rpc.faults = { keptStates: 3, ...faults };
    const { vote, file } = await start();
    await token.send(owner, "rebase", ...factors);
    await mine(25);
    expect(await vote(await voter(late), "oak")).toMatch(/not counted[\s\S]*cannot tell what[\s\S]*archive node/);
    expect((await file()).ballots).toEqual([]);
    if (linked) expect(await vote(linked, "oak")).toContain("with 4 GROW");
  });

  it("are all read again if a reorg replaces the opening", async () => {
    const { token, early, late, voter, start } = await heldPoll();
    const [first, second] = [await voter(early), await voter(late)];
    const fork = await node.rpc("evm_snapshot");
    await token.send(late.address, "transfer", early.address, 4n * WHOLE);
    const { vote, file } = await start();
    expect(await vote(first, "oak")).toContain("with 8 GROW");

    await node.rpc("evm_revert", fork);
    await token.send(early.address, "transfer", late.address, WHOLE);
    await stage.soon(async () => ballotsIn(await file())).toEqual(["Oak 3"]);
    expect(await vote(second, "ash")).toContain("with 5 GROW");
  });

  it("of linked wallets take one call together, so that they can vote while the node is down", async () => {
    const { early, late, voter, start } = await heldPoll();
    const members = [await voter(early), await voter(late)];
    for (const wallet of await wallets(3)) await voter(wallet);
    stage.rpc.calls.length = 0;
    const { vote } = await start();
    const asked = stage.rpc.calls.filter(({ params }) =>
      JSON.stringify(params).includes(early.address.slice(2).toLowerCase()),
    );
    expect(asked.map(({ params }) => params[0].to)).toEqual([undefined]);
    stage.rpc.faults = { down: true };
    for (const member of members) expect(await vote(member, "oak")).toContain("with 4 GROW");
  });

  it("are read one by one from a node that refuses that call", async () => {
    const { early, late, voter, start } = await heldPoll();
    const member = await voter(early, late);
    stage.rpc.faults = {
      intercept: ({ method, params }) =>
        method === "eth_call" && !params[0].to ? { message: "to is required", code: -32602 } : undefined,
    };
    expect(await (await start()).vote(member, "oak")).toContain("with 8 GROW");
  });

  it("of an ERC-1155 need an id", async () => {
    const { channel, moderator } = await server();
    const { text } = await moderator.command(channel, "poll create", {
      question: "?",
      choices: "a,b",
      token: (await deploy("Items")).address,
    });
    expect(text).toContain("Put the id of the one that counts after it");
  });
});

describe("a Snapshot space's voting power", () => {
  const refusalIn = async ({ moderator, channel }) =>
    (await moderator.command(channel, "poll create", { question: "?", choices: "a,b" })).text;

  it("is read from the chain at the opening, where it is a token's balance", async () => {
    const [token, [holder, buyer]] = [await deploy("RebasingToken"), await wallets(2)];
    await token.send(owner, "mint", holder.address, 6n * WHOLE);
    const strategies = [
      { name: "erc20-balance-of", network: "31337", params: { address: token.address, decimals: 18 } },
    ];
    const { voter, open } = withPolls(stage, await stage.space({ network: "31337", strategies }));
    const { vote } = await open();
    await token.send(holder.address, "transfer", buyer.address, WHOLE);
    expect(await vote(await voter(holder, buyer), "oak")).toContain("with 6 GROW");
  });

  it("is otherwise that of its newest proposal, and says so", async () => {
    const place = withPolls(stage, await stage.space());
    expect(await refusalIn(place)).toContain("this space has none yet");
    const newest = place.propose({ snapshot: 2000, created: stage.snapshot.time() - 60 });
    place.propose({ snapshot: 5, powers: { [BOB.address.toLowerCase()]: 1e9 } });
    const { vote, card, file } = await place.open();
    expect(card.text).toContain(`as on its proposal #${newest.slice(2, 8)} (block 2,000)`);

    await vote(await place.voter(ALICE), "oak");
    stage.snapshot.setSpace({
      id: place.id,
      powers: { [ALICE.address]: 0, [BOB.address]: POWERS[ALICE.address] + POWERS[BOB.address] },
    });
    await vote(await place.voter(BOB), "ash");
    expect(ballotsIn(await file())).toEqual(["Oak 12.5", "Ash 7"]);
  });

  it.each([
    [{ strategies: [{ name: "ticket", network: "1" }] }, "every account has a vote"],
    [{ voteValidation: { name: "passport-gated", params: {} } }, "conditions for voting"],
    [
      { voteValidation: { name: "basic", params: { minScore: 1, strategies: [{ name: "erc721" }] } } },
      "conditions for voting",
    ],
  ])("is refused where power alone would let anyone stuff a poll: %j", async (settings, words) => {
    const place = await stage.space(settings);
    place.propose();
    expect(await refusalIn(place)).toContain(words);
  });

  it("is refused where a delegate and their delegator would both count", async () => {
    const place = await stage.space({
      strategies: [
        { name: "erc20-balance-of", network: "1" },
        { name: "delegation", network: "1" },
      ],
    });
    place.propose();
    expect(await refusalIn(place)).toContain("could count it twice");
  });
});
