import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { invalidForm } from "../../sandbox/discord/errors.ts";
import { localAccount, reachTime } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, noteSaying } from "../support/channel.ts";
import { failUpdates, queryOf } from "../support/rows.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const DAY_MS = 86_400_000;
const holder = localAccount(1);
const [alice, bob, carol] = [1, 2, 3].map((index) => localAccount(index).address);
let stage, dao, guild, channel, moderator, member, stepped;

beforeAll(async () => {
  stage = await startStage({}, { refusesLocalLinks: true });
  const allocations = [alice, bob, carol].map((address) => ({ address, amount: "100" }));
  const membership = { kind: "token", symbol: "GOV", allocations };
  dao = await deployLocalDao(stage.chain.url, { name: "Troubles", membership, voting: { period: "5 days" } });
  ({ guild, channel, moderator, member } = await stage.server(dao.governor));
  stage.discord.onRequest(() => stage.discord.expireNonces());
  stepped = 0;
});
afterAll(() => stage.close());
afterEach(() => {
  stage.discord.clearFaults();
  stage.logged.length = 0;
  step(-stepped);
});

function step(ms) {
  stepped += ms;
  stage.stepClock(ms);
}

const sending = ({ method, path }) => method === "POST" && path === `/channels/${channel.id}/messages`;
const logSays = (text) => stage.logged.filter((line) => line.includes(text));
const settled = () => expect.poll(() => queryOf(stage, "select kind from posts where due_ms is not null")).toEqual([]);

async function restart(meanwhile) {
  await stage.stop();
  await meanwhile();
  await stage.start();
}

describe("a clock that was a day fast", () => {
  it("freezes no card that was edited meanwhile, through a restart", async () => {
    const proposal = await dao.propose(alice, "Frozen");
    await cardSaying(channel, "Frozen");
    step(DAY_MS);
    await dao.openVoting(proposal);
    await dao.vote(proposal, alice, "against");
    await expect.poll(() => stage.wait(5000) ?? cardsIn(channel, "Frozen")[0].text).toContain("100 GOV");
    await settled();
    await restart(() => step(-DAY_MS));
    await dao.vote(proposal, bob, "against");
    await cardSaying(channel, "Frozen", "200 GOV");
  });

  it("neither repeats nor holds up a card whose reply was lost", async () => {
    step(DAY_MS);
    stage.discord.inject({ kind: "drop-reply", when: sending });
    const looking = stage.discord.inject({ kind: "error-before", rate: 1, when: ({ query }) => "after" in query });
    await dao.propose(alice, "Lost");
    await expect.poll(() => looking.hits).toBeGreaterThan(0);
    await restart(() => looking.remove() ?? step(-DAY_MS));
    await settled();
    expect(cardsIn(channel, "Lost")).toHaveLength(1);
  });

  it("repeats no card while it is still fast", async () => {
    step(DAY_MS);
    stage.discord.inject({ kind: "drop-reply", when: sending });
    await dao.propose(alice, "Still fast");
    await cardSaying(channel, "Still fast");
    await settled();
    expect(cardsIn(channel, "Still fast")).toHaveLength(1);
  });
});

it("sends a reminder by DM once, however the clock steps", async () => {
  await linkWallet(member, channel, holder);
  await member.command(channel, "remind");
  const proposal = await dao.propose(alice, "Reminded");
  const reminders = () =>
    member
      .dm()
      .messages()
      .filter(({ text }) => text.includes("Reminded"));
  const toDm = ({ method, route }) => method === "POST" && route === "/users/@me/channels";
  const failing = stage.discord.inject({ kind: "error-before", rate: 1, when: toDm });
  const states = async () =>
    (await queryOf(stage, "select distinct state from direct_messages")).map((row) => row.state);
  step(DAY_MS);
  await reachTime(dao.node, Number(await dao.contract.proposalDeadline(proposal.id)) - 3600);
  await expect.poll(() => failing.hits).toBeGreaterThan(0);
  await restart(() => failing.remove() ?? step(-DAY_MS));
  await expect.poll(reminders).toHaveLength(1);

  await expect.poll(states).not.toContain("unsent");
  const rows = () => queryOf(stage, "select proposal_key, created_ms from direct_messages order by proposal_key");
  const before = await rows();
  await restart(() => step(40 * DAY_MS));
  await stage.stop();
  await stage.start();
  expect(await rows()).toEqual(before);
  expect(reminders()).toHaveLength(1);
  await member.command(channel, "forget");
  await dao.closeVoting(proposal);
  await expect.poll(() => stage.wait(5000) ?? cardsIn(channel, "Reminded")[0].text).toContain("Defeated");
  await restart(() => step(-40 * DAY_MS));
  await settled();
});

it("blames the database when it cannot record a post, leaves Discord alone, and posts once afterwards", async () => {
  stage.discord.inject({ kind: "drop-reply", when: sending });
  const looking = stage.discord.inject({ kind: "error-before", rate: 1, when: ({ query }) => "after" in query });
  await dao.propose(alice, "Full disk");
  await expect.poll(() => looking.hits).toBeGreaterThan(0);
  const mend = await failUpdates(stage, "posts", "disk is full");
  looking.remove();
  const complaints = () => logSays("Could not keep the outbox in the database");
  await expect.poll(complaints).not.toEqual([]);

  const asked = stage.discord.requests.length;
  await expect.poll(() => stage.wait(1000) ?? complaints().length).toBeGreaterThan(3);
  expect(stage.discord.requests.slice(asked)).toEqual([]);
  expect(JSON.parse(complaints()[0]).err.message).toContain("disk is full");
  expect(logSays("disk is full").join()).not.toContain("Discord");

  await mend();
  stage.wait(15_000);
  await settled();
  expect(cardsIn(channel, "Full disk")).toHaveLength(1);
});

it("pauses DMs too while they cannot be recorded, and sends each once afterwards", async () => {
  const reader = guild.createMember("reader");
  await linkWallet(reader, channel, holder);
  await reader.command(channel, "remind");
  const mend = await failUpdates(stage, "direct_messages", "disk is full");
  const proposal = await dao.propose(alice, "Paused");
  await reachTime(dao.node, Number(await dao.contract.proposalDeadline(proposal.id)) - 3600);
  const complaints = () => logSays("Could not keep the record of DMs").length;
  await expect.poll(complaints).toBeGreaterThan(0);
  const opened = () => stage.discord.requests.filter(({ route }) => route === "/users/@me/channels").length;
  const before = opened();
  const earlier = complaints();
  await expect.poll(complaints).toBeGreaterThan(earlier);
  expect(opened()).toBe(before);

  await mend();
  stage.wait(15_000);
  await expect.poll(() => queryOf(stage, "select distinct state from direct_messages")).toEqual([{ state: "sent" }]);
  const texts = reader
    .dm()
    .messages()
    .map(({ text }) => text);
  expect(texts.filter((text) => text.includes("Paused"))).toHaveLength(1);
  await reader.command(channel, "forget");
});

describe("when Discord refuses a field", () => {
  /** Refuses each new message that `has` the field. */
  function refuse(path, has) {
    const when = (request) => {
      if (sending(request) && has(request.body)) throw invalidForm({ path, code: "INVALID", message: "Invalid." });
      return false;
    };
    return stage.discord.inject({ kind: "error-before", when });
  }

  it("leaves out only the text, and blames no filter", async () => {
    refuse(["embeds", 0, "title"], ({ embeds }) => embeds?.[0].title.includes("Malformed"));
    await dao.propose(alice, "Malformed");
    const card = await cardSaying(channel, "text withheld", "Discord refused this proposal's text");
    expect(card.buttons.at(-1).label).toBe("Read in full");
  });

  it("sends a note by itself if it cannot be a reply", async () => {
    refuse(["message_reference"], (body) => body.message_reference);
    await dao.cancel(await dao.propose(alice, "No reply"), alice);
    expect((await noteSaying(channel, "No reply")).replyTo).toBeFalsy();
  });

  it("names any other field, and withholds nothing", async () => {
    const refusing = refuse(["allowed_mentions", "roles"], () => true);
    const check = async () => (await moderator.command(channel, "dao check")).text.replaceAll("\\", "");
    await dao.propose(alice, "Whole");
    await expect.poll(check).toMatch(/refused the post as invalid, at .?allowed_mentions.roles/);
    refusing.remove();
    await expect.poll(check).toContain("no post is waiting");
    expect(cardsIn(channel, "Whole")).toHaveLength(1);
  });

  it("keeps a card's text and a member's link if it is a button to localhost, and says what to set", async () => {
    await restart(() => Object.assign(stage.env, { PUBLIC_URL: `http://localhost:${stage.env.PORT}` }));
    await dao.openVoting(await dao.propose(alice, "Local\nIts summary"));
    const card = await cardSaying(channel, "Local", "Voting open\n");
    expect(card.text).toContain("Its summary");
    expect(card.buttons.map(({ label }) => label)).toEqual(["For", "Against", "Abstain"]);
    expect(logSays("set PUBLIC_URL")[0]).toContain("URL_TYPE_INVALID_URL");

    const { text } = await member.click(card, "For");
    expect(text).toContain("Confirm your vote: <http://localhost");
    const [, link] = /<(http.+)>/.exec(text);
    expect(logSays(link.split("/").at(-1))).toEqual([]);
  });
});

it("registers each command for servers alone", () => {
  const types = stage.discord.commands().map((command) => command.integration_types?.join());
  expect([...new Set(types)]).toEqual(["0"]);
});
