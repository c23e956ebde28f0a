import { PermissionsBitField } from "discord.js";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { INVITE_PERMISSIONS } from "../../bot/feed/channel-access.ts";
import { cardSaying, cardsIn, NOBODY, noteSaying, reasonsIn, storyOf, threadNamed } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { startStage } from "../support/stage.ts";

let stage, dao, guild, channel, moderator, member;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());
afterEach(() => moderator.command(channel, "dao remove"));

async function setUp(guildOptions = {}) {
  dao = await deployGovernor(stage.chain.url, "oz4");
  ({ guild, channel, moderator, member } = await stage.server(dao.address, guildOptions));
}

const set = async (options = {}) => (await moderator.command(channel, "dao settings", options)).text;

it("shows the defaults, keeps what is not named, and changes nothing if any part is refused", async () => {
  await setUp();
  const defaults = await set();
  expect(defaults).toMatch(/Pings\nNobody.*(On · .*){5}threads\nOn\. They collect the reasons of all votes/s);
  await expect(member.command(channel, "dao settings")).rejects.toThrow("may not use");

  const quiet = guild.createRole("Quiet");
  const closed = guild.createChannel("closed");
  closed.overwrite(guild.bot, { deny: ["SendMessages"] });
  for (const [options, words] of [
    [{ min_weight: "lots" }, "not a number"],
    [{ min_weight: "1,000" }, "ambiguous"],
    [{ min_weight: "-1" }, "negative"],
    [{ role: quiet }, "Gavel may not ping Quiet"],
    [{ role: guild.everyone }, "Gavel may not ping"],
    [{ role: quiet, clear_role: true }, "not both"],
    [{ channel: closed }, "lacks the Send Messages permission"],
  ]) {
    expect(await set({ ...options, quorum: false })).toContain(words);
  }
  expect(await set()).toBe(defaults);

  await set({ quorum: false, min_weight: " 2,5 " });
  expect(await set({ opening: false })).toMatch(/saved.*Off · `opening`.*Off · `quorum`.*at least 2\.5 /s);
  expect(await set({ quorum: true })).toMatch(/Off · `opening`.*On · `quorum`/s);
});

it("pings the chosen role for a new proposal, until it is cleared, and says when it no longer can", async () => {
  await setUp();
  const role = guild.createRole("Voters", { mentionable: true });
  expect(await set({ role })).toContain(`<@&${role.id}>`);
  await dao.openVoting(await dao.propose({ description: "Loud" }));
  expect((await noteSaying(channel, "Voting is open")).pinged).toEqual(NOBODY);
  expect(cardsIn(channel)[0].pinged).toEqual({ ...NOBODY, roles: [role.id] });

  role.edit({ mentionable: false });
  await expect
    .poll(async () => (await moderator.command(channel, "dao check")).text)
    .toContain("no longer ping Voters");
  role.delete();
  await expect.poll(() => set()).toContain("has been deleted");
  await set({ clear_role: true });
  await dao.propose({ description: "Soft" });
  expect((await cardSaying(channel, "Soft")).content).toBe("");
});

it("posts only the chosen notes and no thread, in that server alone", async () => {
  await setUp();
  const neighbour = await stage.server(dao.address);
  await set({ opening: false, quorum: false, reminders: false, results: false, threads: false });
  const proposal = await dao.propose({ description: "Hushed" });
  await dao.openVoting(proposal);
  await noteSaying(neighbour.channel, "Voting is open");
  await dao.vote(proposal, dao.voters[0], "for", "Yes");
  await noteSaying(neighbour.channel, "Quorum reached");
  await dao.node.reachTime(Number(proposal.voteEnd) - 3600);
  await noteSaying(neighbour.channel, "Reminder");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await noteSaying(channel, "Queued");
  await threadNamed(neighbour.channel, "Hushed");
  await cardSaying(channel, "Hushed", "Queued");
  expect(storyOf(channel)).toEqual(["Queued"]);
  expect(channel.threads()).toEqual([]);
  await neighbour.moderator.command(neighbour.channel, "dao remove");
});

it("moves to another channel with a card and thread for what is open, and back without repeating", async () => {
  await setUp();
  const proposal = await dao.propose({ description: "Mover" });
  const first = await threadNamed(channel, "Mover");
  const news = guild.createChannel("news", { type: "announcement" });
  await set({ channel: news });
  const second = await threadNamed(news, "Mover");
  await dao.openVoting(proposal);
  expect((await noteSaying(news, "Voting is open")).replyTo).toBe(second.id);
  await cardSaying(channel, "Mover", "Voting open\n");
  await dao.vote(proposal, dao.voters[1], "for", "In the news");
  await expect.poll(() => reasonsIn(second)).toEqual(["In the news"]);

  await set({ channel });
  await dao.vote(proposal, dao.voters[2], "against", "Back home");
  stage.wait(15_000);
  await expect.poll(() => reasonsIn(first)).toEqual(["Back home"]);
  expect(channel.messages().map(({ id }) => id)).toEqual([first.id]);
});

it("opens no thread after a move while threads are off, and one for what is open when they come on", async () => {
  await setUp();
  const proposal = await dao.propose({ description: "Later" });
  await threadNamed(channel, "Later");
  await set({ threads: false });
  const other = guild.createChannel("other");
  await moderator.command(channel, "dao add", { governor: dao.address, channel: other });
  await cardSaying(other, "Later");
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for", "While off");
  await noteSaying(other, "Quorum reached");
  await cardSaying(other, "Later", "Voting open\n");
  expect(other.threads()).toEqual([]);

  await set({ threads: true });
  const thread = await threadNamed(other, "Later");
  await dao.vote(proposal, dao.voters[1], "for", "While on");
  await expect.poll(() => reasonsIn(thread)).toEqual(["While on"]);
});

it("needs no permission but those of its invitation, and links each card to its page", async () => {
  const botPermissions = PermissionsBitField.resolve(INVITE_PERMISSIONS);
  expect(new PermissionsBitField(botPermissions).toArray().sort().join()).toBe(
    "CreatePublicThreads,EmbedLinks,ManageRoles,ReadMessageHistory,SendMessages,SendMessagesInThreads,ViewChannel",
  );
  await setUp({ botPermissions });
  guild.everyone.edit({ permissions: ["ViewChannel", "UseApplicationCommands"] });
  const proposal = await dao.propose({ description: "Bare" });
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for", "Enough");
  const thread = await threadNamed(channel, "Bare");
  await expect.poll(() => reasonsIn(thread)).toEqual(["Enough"]);
  await noteSaying(channel, "Voting is open");

  const { url } = cardsIn(channel)[0].buttons.find(({ label }) => label === "Read in full");
  const described = await fetch(`${stage.url}/api/v1/daos/31337:${dao.address}/proposals/${proposal.id}`);
  expect(await described.json()).toMatchObject({ title: "Bare", url });
  expect((await fetch(url, { headers: { accept: "text/html" } })).status).toBe(200);
});
