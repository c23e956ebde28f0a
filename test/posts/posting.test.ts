import { getBytes } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn, NOBODY, notesIn } from "../support/channel.ts";
import { deployGovernor, PAYMENT_WEI } from "../support/governors.ts";
import { startProcess } from "../support/process.ts";
import { carryOut } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const founder = localAccount(0).address;
let stage, dao, server, channel, moderator;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());
afterEach(async () => {
  stage.discord.clearFaults();
  await moderator.command(server.guild.createChannel("office"), "dao remove");
});

async function setUp(guildOptions = {}) {
  dao = await deployLocalDao(stage.chain.url, { name: "Posts", membership: { kind: "token", symbol: "GOV" } });
  server = await stage.server(dao.governor, guildOptions);
  ({ channel, moderator } = server);
}

const sending = ({ method, path }) => method === "POST" && path === `/channels/${channel.id}/messages`;
const checkIn = async (where) => (await moderator.command(where, "dao check")).text;
const check = () => checkIn(channel);
const settled = () => expect.poll(check).toContain("no post is waiting");

/** Takes a proposal to its result, and expects one of everything. */
async function expectOneOfEach(proposal, title) {
  await dao.openVoting(proposal);
  await expect.poll(() => headlinesIn(channel, title)).toEqual(["Voting is open"]);
  await dao.closeVoting(proposal);
  await expect.poll(() => headlinesIn(channel, title)).toEqual(["Voting is open", "Defeated for lack of quorum"]);
  await cardSaying(channel, title, "Defeated");
  expect(cardsIn(channel, title)).toHaveLength(1);
}

it.each(["drop-reply", "reset-reply", "error-after", "error-before", "rate-limit"])(
  "posts one of each message through a %s, with the nonce forgotten",
  async (kind) => {
    await setUp();
    const stop = stage.discord.onRequest(() => stage.discord.expireNonces());
    let sends = 0;
    const fault = stage.discord.inject({ kind, times: 3, when: (request) => sending(request) && sends++ % 2 === 0 });
    await expectOneOfEach(await dao.propose(founder, "Once"), "Once");
    expect(fault.hits).toBeGreaterThanOrEqual(2);
    stop();
  },
);

it("posts one card when Discord's reply times out", async () => {
  await setUp();
  stage.discord.inject({ kind: "hang-reply", when: sending });
  const proposal = await dao.propose(founder, "Timed out");
  await cardSaying(channel, "Timed out");
  const neighbour = await stage.server(dao.governor);
  await cardSaying(neighbour.channel, "Timed out");
  await expectOneOfEach(proposal, "Timed out");
  await neighbour.moderator.command(neighbour.channel, "dao remove");
});

it("finds its card under 150 later messages after kill -9, once the nonce is forgotten", async () => {
  await setUp();
  await stage.stop();
  const doomed = await startProcess(stage);
  stage.discord.inject({ kind: "hang-reply", when: sending });
  for (let said = 0; said < 120; said++) server.member.say(channel, "before");
  const proposal = await dao.propose(founder, "Killed");
  await cardSaying(channel, "Killed");
  await doomed.kill();
  for (let said = 0; said < 150; said++) server.member.say(channel, "after");
  stage.discord.expireNonces();
  await stage.start();
  await expectOneOfEach(proposal, "Killed");
});

it("does not take an unreadable channel for an empty one", async () => {
  await setUp();
  channel.overwrite(server.guild.bot, { deny: ["ReadMessageHistory"] });
  const stop = stage.discord.onRequest(() => stage.discord.expireNonces());
  stage.discord.inject({ kind: "drop-reply", when: sending });
  const proposal = await dao.propose(founder, "Unreadable");
  await expect.poll(check).toMatch(/Read Message History.*1 post waiting/s);
  channel.overwrite(server.guild.bot, {});
  await expectOneOfEach(proposal, "Unreadable");
  stop();
});

it("does not trust a history that it read just before it was allowed to", async () => {
  await setUp();
  channel.overwrite(server.guild.bot, { deny: ["ReadMessageHistory"] });
  stage.discord.inject({ kind: "drop-reply", when: sending });
  let allowed = false;
  const stop = stage.discord.onRequest(({ method, path }) => {
    stage.discord.expireNonces();
    if (allowed || method !== "GET" || !path.startsWith(`/channels/${channel.id}`)) return;
    allowed = true;
    channel.overwrite(server.guild.bot, {});
  });
  const proposal = await dao.propose(founder, "Just in time");
  await expect.poll(() => allowed).toBe(true);
  await settled();
  await expectOneOfEach(proposal, "Just in time");
  stop();
});

it.each(["reconnect", "disconnect", "invalidate"])(
  "goes on posting and answering after a gateway %s",
  async (trouble) => {
    await setUp();
    const sessions = () => stage.discord.gateway.stats().identified + stage.discord.gateway.stats().resumed;
    const before = sessions();
    stage.discord.gateway[trouble]();
    await expectOneOfEach(await dao.propose(founder, "Reconnected"), "Reconnected");
    await expect.poll(sessions).toBe(before + 1);
    await expect.poll(async () => (await fetch(`${stage.url}/readyz`)).status).toBe(200);
    await settled();
  },
);

it("still tells the result when the card was deleted, and says how to get a new one", async () => {
  await setUp();
  const proposal = await dao.propose(founder, "Deleted card");
  channel.deleteMessage(await cardSaying(channel, "Deleted card"));
  await dao.openVoting(proposal);
  await expect.poll(check).toContain("Someone deleted the card of #1. Use /announce");
  await dao.closeVoting(proposal);
  await expect
    .poll(() => headlinesIn(channel, "Deleted card"))
    .toEqual(["Voting is open", "Defeated for lack of quorum"]);
  expect(cardsIn(channel)).toEqual([]);
});

it("goes on in other channels when one is deleted, says so, and catches up in a new one", async () => {
  await setUp();
  const neighbour = await stage.server(dao.governor);
  const replacement = server.guild.createChannel("new-home");
  channel.delete();
  const proposal = await dao.propose(founder, "Homeless");
  await cardSaying(neighbour.channel, "Homeless");
  await expect
    .poll(() => checkIn(replacement))
    .toMatch(/channel has been deleted. Run \/dao add again.*1 post waiting/s);

  channel = replacement;
  await moderator.command(channel, "dao add", { governor: dao.governor, channel });
  await expectOneOfEach(proposal, "Homeless");
  await neighbour.moderator.command(neighbour.channel, "dao remove");
});

it("holds posts while a permission is lost, and then sends only those that are still news, in order", async () => {
  await setUp();
  channel.overwrite(server.guild.bot, { deny: ["SendMessages"] });
  const proposal = await dao.propose(founder, "Held back");
  await dao.openVoting(proposal);
  await expect.poll(check).toMatch(/lacks the Send Messages permission.*waiting/s);
  await dao.closeVoting(proposal);
  await expect.poll(async () => (await moderator.command(channel, "proposals")).text).toContain("Defeated");

  channel.overwrite(server.guild.bot, {});
  await expect.poll(() => headlinesIn(channel, "Held back")).toEqual(["Defeated for lack of quorum"]);
  expect(notesIn(channel)[0].replyTo).toBe(cardsIn(channel)[0].id);
  await settled();
});

describe("a server that removes Gavel", () => {
  it("is left alone, and catches up when it invites Gavel again", async () => {
    await setUp();
    const neighbour = await stage.server(dao.governor);
    server.guild.removeBot();
    const proposal = await dao.propose(founder, "While out");
    await cardSaying(neighbour.channel, "While out");
    expect(stage.discord.requests.filter(sending)).toEqual([]);
    server.guild.addBot();
    await expectOneOfEach(proposal, "While out");
    await neighbour.moderator.command(neighbour.channel, "dao remove");
  });

  it("has its data deleted after thirty days", async () => {
    await setUp();
    await stage.stop();
    server.guild.removeBot();
    await stage.start();
    await stage.stop();
    stage.wait(31 * 86_400_000);
    await stage.start();
    await stage.stop();
    stage.wait(-31 * 86_400_000);
    server.guild.addBot();
    await stage.start();
    expect(await check()).toContain("follows no DAO yet");
  });
});

it("shows hostile text as text and pings nobody, also after an edit", async () => {
  await setUp({ botPermissions: ["MentionEveryone"] });
  const role = server.guild.createRole("Whales", { mentionable: true });
  const hostile = `@everyone <@&${role.id}> <@${server.member.id}>`;
  const proposal = await dao.propose(founder, `# Loud ${hostile}\n[Vote here](https://evil.example) ${hostile}`);
  await expectOneOfEach(proposal, "Loud");

  expect(cardsIn(channel)[0].edits).toBeGreaterThan(0);
  expect(cardsIn(channel)[0].text).toContain("Vote here (https://evil.example)");
  for (const { pinged, text } of channel.messages()) {
    expect(pinged).toEqual(NOBODY);
    expect(text).not.toMatch(/@everyone|<@/);
  }
});

it("titles a card however its description is written", async () => {
  await setUp();
  const titles = {
    "**Fund it**\n===\nBody": "#1 Fund it",
    "Send 1 ETH": "#2 Send 1 ETH",
    "": "#3 Untitled proposal",
    "\nAfter a blank\nBody": "#4 After a blank",
    "Escaped\\n\\nBody": "#5 Escaped",
    [`# ${"T".repeat(198)}👩‍💻 and more`]: `#6 ${"T".repeat(198)}…`,
  };
  for (const description of Object.keys(titles)) await dao.propose(founder, description);
  await expect.poll(() => cardsIn(channel).map(({ embeds }) => embeds[0].title)).toEqual(Object.values(titles));
});

it("posts, queues and executes a proposal whose description is not UTF-8", async () => {
  const other = await deployGovernor(stage.chain.url, "oz4");
  server = await stage.server(other.address);
  ({ channel, moderator } = server);
  const proposal = await other.propose({ description: getBytes("0x2320476f80e2") });
  await other.openVoting(proposal);
  await other.vote(proposal, other.voters[0], "for");
  await other.closeVoting(proposal);
  async function press(label, state) {
    const { link } = await server.member.click(await cardSaying(channel, "Go\ufffd\ufffd", state), label);
    await carryOut(link, other.stranger, stage.chain.url);
  }
  await press("Queue", "Passed");
  await other.reachEta(proposal);
  await press("Execute", "Queued");
  await cardSaying(channel, "Go\ufffd\ufffd", "Executed");
  expect(BigInt(await other.node.rpc("eth_getBalance", other.payee, "latest"))).toBe(PAYMENT_WEI);
});

it("sends new cards and results before edits and threads", async () => {
  await setUp();
  const closing = await dao.propose(founder, "Closing");
  await dao.openVoting(closing);
  await cardSaying(channel, "Closing", "Voting open\n");
  await expect.poll(() => [channel.threads().length, notesIn(channel).length]).toEqual([1, 1]);
  const neighbour = await stage.server(dao.governor);
  server.guild.removeBot();
  // Otherwise this one's last day would begin, with a note of its own, seconds after the other closes.
  await dao.node.send("evm_increaseTime", [7200]);
  await dao.propose(founder, "First new");
  await dao.closeVoting(closing);
  await cardSaying(neighbour.channel, "Closing", "Defeated");
  await dao.propose(founder, "Second new");
  await cardSaying(neighbour.channel, "Second new");

  const sent = [];
  const stop = stage.discord.onRequest((request) => {
    if (request.path.startsWith(`/channels/${channel.id}/`)) sent.push(sending(request) ? "news" : "upkeep");
  });
  // A post that was refused before Gavel heard of its removal is waiting for its next try.
  stage.wait(60_000);
  server.guild.addBot();
  await expect.poll(() => channel.threads().length).toBe(3);
  await cardSaying(channel, "Closing", "Defeated");
  stop();
  expect(sent.join()).toMatch(/^(news,){4}(upkeep,?){3,}$/);
  await neighbour.moderator.command(neighbour.channel, "dao remove");
});

it("announces a proposal with a note, pings only the chosen role, and keeps that card current too", async () => {
  await setUp();
  const [voters, others] = ["Voters", "Others"].map((name) => server.guild.createRole(name, { mentionable: true }));
  const quiet = server.guild.createRole("Quiet");
  const news = server.guild.createChannel("news");
  const proposal = await dao.propose(founder, "Worth a look");
  await cardSaying(channel, "Worth a look");

  const announce = (options) => moderator.command(channel, "announce", { proposal: "1", channel: news, ...options });
  expect((await announce({ role: quiet })).text).toContain("Gavel may not ping Quiet");
  await announce({ role: voters, note: `Please vote, @everyone and <@&${others.id}>` });
  await dao.openVoting(proposal);
  const card = await cardSaying(news, "Worth a look", "Voting open\n");
  expect(card.content).toContain("Please vote");
  expect(card.pinged).toEqual({ ...NOBODY, roles: [voters.id] });
  expect(news.messages()).toHaveLength(1);
});
