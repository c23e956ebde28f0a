import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { localAccount, reachTime } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, headlinesIn, noteSaying, notesIn } from "../support/channel.ts";
import { queryOf } from "../support/rows.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const holder = localAccount(1);
const [whale, spammer, honest] = [1, 2, 3].map((index) => localAccount(index).address);
const FLOOD = 200;
const DIGEST = "from one account";
let stage, dao, voters, servers, channel, moderator, member;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());
afterEach(async () => {
  stage.discord.clearFaults();
  for (const server of servers) await server.moderator.command(server.channel, "dao remove");
});

async function follow() {
  servers.push(await stage.server(dao.governor));
  return servers.at(-1);
}

async function setUp() {
  const allocations = [whale, spammer, honest].map((address, index) => ({ address, amount: index ? "1" : "1000" }));
  const voting = { delay: "1 hour", period: "5 days", threshold: "1" };
  dao = await deployLocalDao(stage.chain.url, { name: "Floods", membership: { kind: "token", allocations }, voting });
  servers = [];
  const server = await follow();
  ({ channel, moderator, member } = server);
  voters = server.guild.createRole("Voters", { mentionable: true });
  await moderator.command(channel, "dao settings", { role: voters });
}

async function flood(count, from = 1) {
  const made = [];
  for (let number = from; number < from + count; number++) made.push(await dao.propose(spammer, `Spam ${number}.`));
  return made;
}

/** Lets the pause between two edits pass at each look. */
function soon(read) {
  return expect.poll(
    () => {
      stage.wait(5000);
      return read();
    },
    { timeout: 80_000 },
  );
}

const digestSays = (text, where = channel) => soon(() => cardsIn(where, DIGEST)[0]?.text ?? "").toContain(text);
const allIn = (where) => [where, ...where.threads()].flatMap((place) => place.messages());
const pingsIn = (where) => allIn(where).filter(({ pinged }) => pinged.roles.length > 0);
const settled = () =>
  soon(() =>
    queryOf(stage, "select key from proposals where stale is not null union select kind from posts where due_ms > 0"),
  ).toEqual([]);

it(`keeps ${FLOOD} proposals from one account to a few messages over their whole life, and hides no threat`, {
  timeout: 240_000,
}, async () => {
  await setUp();
  await linkWallet(member, channel, holder);
  await member.command(channel, "remind");
  const pings = [];
  const stop = stage.discord.onRequest(({ method, body }) => {
    if (method === "POST" && body?.allowed_mentions?.roles) pings.push(body.embeds?.[0].title ?? "reminder");
  });

  await dao.propose(honest, "Before");
  const spam = await flood(FLOOD);
  const last = await dao.propose(honest, "After");
  await cardSaying(channel, "After");
  await digestSays(`${FLOOD - 10} more proposals`);
  expect(cardsIn(channel, "Spam")).toHaveLength(10);
  expect(pings.filter((title) => title.includes(DIGEST))).toHaveLength(1);
  expect((await member.click(cardsIn(channel, DIGEST)[0], "List proposals")).text).toContain(`${FLOOD + 2} proposals`);
  expect((await member.command(channel, "proposal", { proposal: "26" })).text).toContain("Spam 25.");

  const late = (await follow()).channel;
  await digestSays(`${FLOOD - 10} more proposals`, late);
  await settled();
  expect([cardsIn(late, "Before").length, cardsIn(late).length, pingsIn(late).length]).toEqual([1, 13, 0]);

  await dao.openVoting(last);
  for (const proposal of spam.slice(5, 15)) await dao.vote(proposal, spammer, "for", "Free money");
  await dao.vote(spam[24], whale, "for", "Mine");
  await cardSaying(channel, "Spam 25.", "Voting open");
  expect(pings.at(-1)).toContain("Spam 25.");
  await reachTime(dao.node, Number(await dao.contract.proposalDeadline(last.id)) - 3600);
  await soon(() =>
    member
      .dm()
      .messages()
      .map(({ text }) => text)
      .join(),
  ).toMatch(/Before.*After/s);
  await settled();
  await dao.closeVoting(last);
  await digestSays(`Closed without passing: ${FLOOD - 11}`);
  await settled();
  stop();

  for (const where of [channel, late]) {
    expect(notesIn(where, "Spam").filter(({ content }) => !content.includes("Spam 25."))).toEqual([]);
    expect(headlinesIn(where, "Spam 25.")).toContain("Passed");
    expect(headlinesIn(where, "After")).toEqual(["Voting is open", "Defeated for lack of quorum"]);
    expect(JSON.stringify(allIn(where).map(({ text }) => text))).not.toContain("Free money");
    expect(allIn(where).length).toBeLessThanOrEqual(30);
    expect(cardsIn(where, "Spam 1.")[0].text).toContain("Defeated");
  }
  expect(
    member
      .dm()
      .messages()
      .filter(({ text }) => text.includes("Spam")),
  ).toEqual([]);
});

it("posts one digest through a lost reply, a restart and a reorg", async () => {
  await setUp();
  await flood(10);
  await cardSaying(channel, "Spam 10.");
  const snapshot = await dao.node.send("evm_snapshot", []);
  const stop = stage.discord.onRequest(() => stage.discord.expireNonces());
  const lost = stage.discord.inject({
    kind: "drop-reply",
    when: ({ body }) => body?.embeds?.[0].title.includes(DIGEST),
  });
  await flood(2, 11);
  await expect.poll(() => lost.hits).toBe(1);
  await stage.stop();
  await flood(2, 13);
  await stage.start();
  await digestSays("4 more proposals");
  const { id } = cardsIn(channel, DIGEST)[0];

  await dao.node.send("evm_revert", [snapshot]);
  await dao.node.send("hardhat_mine", ["0x6"]);
  await soon(() => channel.messages().at(-1).text).toContain("no longer on the chain");
  await flood(3, 21);
  await digestSays("3 more proposals");
  stop();
  expect(
    channel
      .messages()
      .slice(10)
      .map((message) => message.id),
  ).toEqual([id]);

  const moved = servers[0].guild.createChannel("moved", { type: "forum" });
  await moderator.command(channel, "dao settings", { channel: moved });
  await soon(() => moved.threads().length).toBe(11);
  await moderator.command(channel, "dao settings", { channel });
  await settled();
  expect([channel.messages().length, moved.threads().length]).toEqual([11, 11]);
});

it("posts nothing of a muted proposer's in that server, except what could pass, until they are unmuted", async () => {
  await setUp();
  const other = (await follow()).channel;
  const mute = (who, proposer) => who.command(channel, "dao mute", { proposer });
  await flood(1);
  await cardSaying(channel, "Spam 1.");
  expect((await mute(moderator, "the spammer")).text).toContain("That is not an address");
  const [suggested] = await moderator.autocomplete(channel, "dao mute", "proposer", { proposer: "0x" });
  expect(suggested.name.toLowerCase()).toBe(`${spammer.toLowerCase()} · 1 open proposal`);
  expect((await mute(moderator, suggested.value)).text).toContain("Muted");
  expect((await moderator.command(channel, "dao settings")).text.toLowerCase()).toContain(spammer.toLowerCase());

  const [, threat] = await flood(2, 2);
  await dao.openVoting(threat);
  await noteSaying(other, "Spam 3.");
  await settled();
  expect(channel.messages().map(({ text }) => text)).toEqual([expect.stringContaining("Voting open\n")]);

  await dao.vote(threat, whale, "for");
  await cardSaying(channel, "Spam 3.");
  await noteSaying(channel, "Quorum reached");
  expect(cardsIn(channel, "Spam 2.")).toEqual([]);

  const unmute = async () => (await moderator.command(channel, "dao unmute", { proposer: spammer })).text;
  expect(await unmute()).toMatch(/^Unmuted/);
  expect(await unmute()).toContain("is not muted");
  expect((await cardSaying(channel, "Spam 2.")).pinged.roles).toEqual([]);
  await settled();
  expect([cardsIn(channel).length, cardsIn(other).length]).toEqual([3, 3]);
});
