import { getAddress, id, parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { cardSaying, noteSaying } from "../support/channel.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { queryOf } from "../support/rows.ts";
import { deploySafe } from "../support/safe.ts";
import { ask, carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [late, lender] = [6, 7].map((index) => localAccount(index).address.toLowerCase());
let stage, dao, channel, member, proposal, card, safe;

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "oz4");
  ({ channel, member } = await stage.server(dao.address));
  const { token } = dao.contracts;
  safe = await deploySafe(localAccount(0).connect(localProvider(stage.chain.url)), [1, 2, 3].map(localAccount));
  for (const account of [late, lender, safe.address]) await dao.give(account, 12n * dao.share);
  await token.send(lender, "delegate", dao.voters[0]);
  await safe.exec({ to: token.address, data: token.abi.encodeFunctionData("delegate", [safe.address]) });

  proposal = await dao.propose({ description: "# The question\nWhy not?" });
  await dao.openVoting(proposal);
  await token.send(late, "delegate", late);
  card = await cardSaying(channel, "The question", "Voting open\n");
});
afterAll(() => stage.close());

const voteLink = async () => (await member.click(card, "For")).link;

describe("before any gas is spent", () => {
  it.each([
    ["never delegated", () => dao.holder, /You hold 100 \w+, but they have never been delegated.*\/delegate/],
    ["delegated after the snapshot", () => late, /120 \w+ of voting power .* after the snapshot/],
    ["delegated to someone else", () => lender, /You hold 120 \w+, but they are delegated to 0x7099…79C8/],
    ["holds nothing", () => dao.stranger, /had no voting power/],
  ])("an account that %s is told so", async (_case, account, words) => {
    expect((await nextStep(await voteLink(), account())).refusal).toMatch(words);
  });

  it("a linked wallet's standing is in the reply itself", async () => {
    await linkWallet(member, channel, walletOf(dao.holder));
    expect((await member.click(card, "For")).text).toMatch(/never been delegated.*another wallet/s);
    expect((await member.command(channel, "me")).text).toMatch(
      /Voting power: 0 .*cannot vote until you use \/delegate/s,
    );
  });

  it("members who press a button at one block share one reading of the proposal", async () => {
    const readings = () =>
      stage.rpc.calls.filter(({ params }) => params?.[0]?.data?.startsWith(id("state(uint256)").slice(0, 10))).length;
    for (const _block of [1, 2]) {
      await localProvider(stage.chain.url).send("evm_mine", []);
      // The audit reads an open proposal again at each new head, so its round comes first.
      const head = Number(await dao.node.rpc("eth_blockNumber"));
      stage.wait(60 * Number(stage.env.POLL_INTERVAL_MS));
      const unread = `select key from proposals where state = 'active' and status_block < ${head}`;
      await expect.poll(() => queryOf(stage, unread)).toEqual([]);
      const before = readings();
      expect(await Promise.all([1, 2, 3, 4].map(voteLink))).toEqual(Array(4).fill(expect.stringContaining(stage.url)));
      expect(readings() - before).toBe(1);
    }
  });

  it("a proposal that has not passed cannot be executed", async () => {
    const reply = await member.command(channel, "execute", { proposal: `${proposal.id}` });
    expect(reply).toMatchObject({ link: undefined, text: expect.stringContaining("has not passed yet") });
  });

  it("a node that has yet to see the proposal is not taken for a reorg", async () => {
    stage.rpc.faults.lagBlocks = (await dao.node.head()).number - 1;
    const { text } = await member.click(card, "For");
    stage.rpc.faults.lagBlocks = 0;
    expect(text).toContain("is behind the chain");
  });

  it("a node that is down is named as the cause", async () => {
    stage.rpc.faults.down = true;
    expect((await member.click(card, "For")).text).toContain("cannot reach the chain");
    stage.rpc.faults.down = false;
    await expect.poll(voteLink).toBeDefined();
  });
});

describe("a link", () => {
  it("is refused if any character is changed or missing, with the way to a new one", async () => {
    const link = await voteLink();
    const start = link.lastIndexOf("/") + 1;
    const changed = [...link.slice(start)].map(
      (letter, at) => link.slice(0, start + at) + (letter === "A" ? "B" : "A") + link.slice(start + at + 1),
    );
    for (const url of [...changed, link.slice(0, -1), `${link}A`]) {
      const response = await fetch(url);
      expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("to get a new link")]);
    }
  });

  it("gives away neither the member nor the server", async () => {
    const token = Buffer.from((await voteLink()).split("/").at(-1), "base64url");
    expect(token).toHaveLength(36);
    expect(token.toString("latin1")).not.toContain(member.id);
  });

  it("is refused after an hour", async () => {
    expect((await member.click(card, "For")).text).toContain("and lasts an hour.");
    const link = await voteLink();
    stage.wait(3_601_000);
    expect(await (await fetch(link)).text()).toContain("This link has expired");
    expect((await nextStep(link, dao.voters[0])).refusal).toContain("expired");
  });
});

describe("a vote", () => {
  it("carries a long reason in any script to the chain", async () => {
    const reason = `${"因为🎉 ".repeat(190)}@everyone`;
    const { link } = await member.command(channel, "vote", { proposal: `${proposal.id}`, choice: "against", reason });
    expect(link.length).toBeLessThanOrEqual(512);
    const { data } = await nextStep(link, dao.voters[1]);
    expect([...dao.contracts.governor.abi.parseTransaction({ data }).args]).toEqual([proposal.id, 0n, reason]);
    expect((await carryOut(link, dao.voters[1], stage.chain.url)).message).toContain("You voted Against");
  });

  it("does not count because a page says so", async () => {
    const link = await voteLink();
    const account = dao.voters[2];
    const { transactionHash: hash } = await dao.node.send(account, { to: dao.payee });
    expect(await ask(link, "progress", { account, ticket: "vote", hash })).toMatchObject({ state: "waiting" });
  });

  it("is reported as failed when its transaction reverts", async () => {
    const account = dao.voters[2];
    await dao.node
      .rpc("eth_sendTransaction", { from: account, to: dao.address, data: "0x12345678", gas: "0x30000" })
      .catch(() => {});
    const [hash] = (await dao.node.rpc("eth_getBlockByNumber", "latest", false)).transactions;
    expect(await ask(await voteLink(), "progress", { account, ticket: "vote", hash })).toMatchObject({
      state: "failed",
    });
  });

  it("by a 2-of-3 Safe is confirmed from the event, days after its link expired", async () => {
    const link = await voteLink();
    const step = await nextStep(link, getAddress(safe.address));
    expect(step.note).toMatch(/You vote with 120 .* has no ETH/);
    const progress = () =>
      ask(link, "progress", { account: safe.address, ticket: step.ticket, hash: `0x${"5a".repeat(32)}` });
    stage.wait(2 * 86_400_000);
    expect(await progress()).toMatchObject({ state: "waiting" });
    await safe.exec({ to: step.to, data: step.data });
    await expect.poll(progress).toMatchObject({ state: "confirmed" });
  });

  it("is refused on a link that outlived the voting", async () => {
    const link = await voteLink();
    await dao.closeVoting(proposal);
    expect((await nextStep(link, dao.voters[2])).refusal).toContain("is closed: it is now Passed");
    await expect
      .poll(() => ask(link, "progress", { account: dao.voters[2], ticket: "vote" }))
      .toMatchObject({ state: "failed" });
  });
});

describe("a proposal that spends more than the treasury holds", () => {
  const SHORT = "The treasury does not have enough ETH.";
  const isRehearsal = ({ method, params }) =>
    method === "eth_call" && params[0].from === id("gavel.rehearsal.director").slice(0, 42);
  const fund = (ether) => dao.node.rpc("hardhat_setBalance", dao.treasury, toQuantity(parseEther(ether)));
  let costly;

  it("gets its verdict once the chain answers, and no further simulation for a vote", async () => {
    stage.rpc.faults.intercept = (call) => (isRehearsal(call) ? "503" : undefined);
    const actions = [{ target: dao.payee, value: parseEther("100"), signature: "", calldata: "0x" }];
    costly = await dao.propose({ description: "Costly: confirm at https://evil.example/s/abc", actions });
    await dao.openVoting(costly);
    await cardSaying(channel, "Costly", "Voting open\n");
    await cardSaying(channel, "Costly", "The chain did not answer");
    stage.rpc.faults = {};
    await dao.node.mine(10);
    stage.wait(5000);
    await dao.node.rpc("evm_increaseTime", 120);
    await dao.node.mine(10);
    const card = await cardSaying(channel, "Costly", SHORT);
    // An earlier proposal's simulation fell due as the clock moved on, and the outage may have held it up.
    const time = Number((await dao.node.rpc("eth_getBlockByNumber", "latest", false)).timestamp);
    await expect.poll(() => queryOf(stage, `select key from proposals where insight_due <= ${time}`)).toEqual([]);

    stage.rpc.calls.length = 0;
    expect((await member.click(card, "For")).text).toContain("confirm at `https://evil.example/s/abc`**");
    await member.command(channel, "vote", { proposal: "costly", choice: "for", reason: "Yes" });
    expect(stage.discord.requests.findLast(({ path }) => path.includes("/webhooks/")).body.flags).toBe(4);
    await dao.vote(costly, dao.voters[0], "for");
    stage.wait(5000);
    await cardSaying(channel, "Costly", "· 100%");
    expect(stage.rpc.calls.filter(isRehearsal)).toEqual([]);
  });

  it("is simulated again when the timelock is ready and for /execute, and says why it would fail", async () => {
    await dao.closeVoting(costly);
    await noteSaying(channel, `executing it would fail. Action 1: ${SHORT}`);
    await dao.queue(costly);
    await cardSaying(channel, "Costly", "Queued");
    await fund("200");
    await dao.reachEta(costly);
    await cardSaying(channel, "Costly", "would succeed");

    await fund("1");
    const { text, link } = await member.command(channel, "execute", { proposal: "costly" });
    expect(text).toContain(SHORT);
    stage.wait(5000);
    await cardSaying(channel, "Costly", SHORT);
    expect((await nextStep(link, dao.voters[0])).refusal).toMatch(/cannot be executed as things stand.*enough ETH\.$/);
  });
});
