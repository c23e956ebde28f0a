import { getAddress } from "ethers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { cardSaying, cardsIn, headlinesIn, notesIn } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { startRpcProxy } from "../support/rpc-proxy.ts";
import { startStage } from "../support/stage.ts";

let stage, dao, other;

beforeAll(async () => {
  const chain = await startLocalChain({ chainId: 8453 });
  other = { chain, rpc: await startRpcProxy(chain.url), dao: await deployGovernor(chain.url, "oz4") };
  stage = await startStage();
  await stage.stop();
  stage.env.RPC_URL += `, ${other.rpc.url}`;
  await stage.start();
  // One deployment first, so that the same addresses are not governors on both chains.
  await deployGovernor(stage.chain.url, "oz5-nft");
  dao = await deployGovernor(stage.chain.url, "oz5");
});
afterAll(() => Promise.all([stage.close(), other.rpc.close(), other.chain.close()]));
beforeEach(() => {
  stage.rpc.faults = {};
  other.rpc.faults = {};
});

const ready = async () => (await fetch(`${stage.url}/readyz`)).json();

describe("/dao add", () => {
  it("finds the chain, token and timelock from an address however it was pasted", async () => {
    const { channel, moderator } = await stage.server();
    for (const governor of [` ${dao.address.toUpperCase()} `, `https://explorer.example/address/${dao.address}#code`]) {
      const { text, ephemeral } = await moderator.command(channel, "dao add", { governor, channel });
      expect(ephemeral).toBe(true);
      for (const part of ["Local chain", getAddress(dao.token), getAddress(dao.timelock)]) expect(text).toContain(part);
    }
    expect((await moderator.command(channel, "dao list")).text.match(/Local chain/g)).toHaveLength(1);
  });

  it("says what is wrong with an address, chain or block", async () => {
    const { channel, moderator } = await stage.server();
    const add = async (options) => (await moderator.command(channel, "dao add", { channel, ...options })).text;
    const typo = getAddress(dao.address).replace(/[a-f]/, (letter) => letter.toUpperCase());
    expect(await add({ governor: dao.address.slice(0, -1) })).toContain("not an address");
    expect(await add({ governor: typo })).toContain("checksum");
    expect(await add({ governor: dao.payee })).toContain("no contract at that address");
    expect(await add({ governor: dao.token })).toMatch(/token/);
    expect(await add({ governor: dao.timelock })).toMatch(/timelock/);
    expect(await add({ governor: dao.address, chain: "Polygon" })).toContain("is connected to");
    expect(await add({ governor: dao.address, from_block: 10 ** 9 })).toContain("only at block");
    expect((await moderator.command(channel, "dao list")).text).toContain("follows no DAO yet");
  });

  it.each([
    [["SendMessages"], "the Send Messages permission"],
    [["ViewChannel"], "View Channel"],
    [["EmbedLinks", "ReadMessageHistory"], "the Embed Links and Read Message History permissions"],
  ])("names what a channel override denies, though the bot's member is not cached: %s", async (deny, words) => {
    const { guild, channel, moderator } = await stage.server(undefined, { sendsBotMember: false });
    channel.overwrite(guild.bot, { deny });
    expect((await moderator.command(channel, "dao add", { governor: dao.address, channel })).text).toContain(words);
  });

  it("goes by what the gateway said when a proxy lacks the routes for looking up", async () => {
    const { guild, channel, moderator } = await stage.server();
    const add = async () => (await moderator.command(channel, "dao add", { governor: dao.address, channel })).text;
    const fault = stage.discord.inject({ kind: "no-route", times: 4, when: ({ method }) => method === "GET" });
    channel.overwrite(guild.bot, { deny: ["SendMessages"] });
    expect(await add()).toContain("the Send Messages permission");
    channel.overwrite(guild.bot, {});
    expect(await add()).toContain("Now following");
    expect(fault.hits).toBe(4);
  });

  it("is not offered to members", async () => {
    const { channel, member } = await stage.server();
    await expect(member.command(channel, "dao list")).rejects.toThrow("may not use");
  });

  it("is acknowledged before the node is asked anything", async () => {
    const { channel, moderator } = await stage.server();
    const { promise, resolve } = Promise.withResolvers();
    stage.rpc.faults.intercept = () => promise;
    const reply = moderator.command(channel, "dao add", { governor: dao.address, channel });
    await expect.poll(() => moderator.sees(channel).map(({ loading }) => loading)).toEqual([true]);
    resolve(undefined);
    expect((await reply).text).toContain("Now following");
  });
});

describe("history", () => {
  let old;
  beforeAll(async () => {
    old = await deployGovernor(stage.chain.url, "oz5");
    for (const description of ["Old one", "Old two"]) {
      await old.closeVoting(await old.propose({ description }));
      await old.node.mine(700);
    }
    await old.openVoting(await old.propose({ description: "Still open" }));
    await old.node.mine(1);
  });

  it("posts only what is still open, shows its progress, resumes after a restart, and delays no live post", async () => {
    const { promise: held, resolve: release } = Promise.withResolvers();
    const { number: head } = await old.node.head();
    stage.rpc.faults = {
      maxBlocks: 500,
      intercept: ({ method, params }) =>
        method === "eth_getLogs" && `${params[0].address}` === old.address && Number(params[0].toBlock) < head - 600
          ? held
          : undefined,
    };
    const { channel, moderator, member } = await stage.server(old.address);
    const list = async () => (await moderator.command(channel, "dao list")).text;
    await cardSaying(channel, "Still open");
    await expect.poll(list).toMatch(/history [1-9]\d?% loaded/);
    await old.propose({ description: "Brand new" });
    await cardSaying(channel, "Brand new");

    const stopping = stage.stop();
    release(undefined);
    await stopping;
    await stage.start();
    await expect.poll(list).toContain("4 proposals · history complete");
    expect(cardsIn(channel)).toHaveLength(2);
    expect(headlinesIn(channel, "Old")).toEqual([]);
    expect((await member.command(channel, "proposals")).text).toMatch(/Old two.*Defeated.*Old one.*Defeated/s);
  });

  it("gives a second server the open cards and nothing else", async () => {
    const { channel } = await stage.server(old.address);
    await expect.poll(() => cardsIn(channel).length).toBe(2);
    expect(notesIn(channel)).toEqual([]);
  });

  it("works on a node that keeps no old state", async () => {
    const unseen = await deployGovernor(stage.chain.url, "oz5");
    await unseen.closeVoting(await unseen.propose({ description: "Before our time" }));
    await unseen.node.mine(300);
    stage.rpc.faults.keptStates = 16;
    const { channel, member } = await stage.server(unseen.address);
    await expect.poll(async () => (await member.command(channel, "proposals")).text).toContain("Before our time");
  });
});

it("stops posting after /dao remove, and repeats nothing when the DAO is added again", async () => {
  const lone = await deployGovernor(stage.chain.url, "oz4");
  const { channel, moderator, member } = await stage.server(lone.address);
  const proposal = await lone.propose({ description: "Comes back" });
  const card = await cardSaying(channel, "Comes back");
  expect((await moderator.command(channel, "dao remove")).text).toContain("No longer following");
  expect((await member.click(card, "For")).text).toContain("no longer follows");

  await lone.openVoting(proposal);
  await moderator.command(channel, "dao add", { governor: lone.address, channel });
  await cardSaying(channel, "Comes back", "Voting open\n");
  expect(cardsIn(channel).map(({ id }) => id)).toEqual([card.id]);
});

it("follows two chains at once, and a dead one stalls neither the other nor its own return", async () => {
  const { channel, moderator, member } = await stage.server(dao.address);
  await moderator.command(channel, "dao add", { governor: other.dao.address, channel, chain: " base " });
  await expect.poll(ready).toEqual({ ready: true, problems: [] });

  other.rpc.faults.down = true;
  await other.dao.propose({ description: "On Base" });
  await dao.propose({ description: "At home" });
  await cardSaying(channel, "At home");
  await expect.poll(async () => (await ready()).problems.join()).toContain("Base is out of sync");
  const { text } = await moderator.command(channel, "dao check");
  expect(text).toContain("Base is out of sync");
  expect(text).not.toContain("127.0.0.1");
  expect((await fetch(`${stage.url}/healthz`)).status).toBe(200);

  other.rpc.faults.down = false;
  expect((await cardSaying(channel, "On Base")).text).toContain("basescan.org");
  expect((await moderator.command(channel, "dao remove")).text).toContain("Say which");
  expect((await member.command(channel, "proposals", { dao: other.dao.address })).text).not.toContain("At home");
});
