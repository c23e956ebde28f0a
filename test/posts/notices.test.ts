import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { cardSaying, cardsIn, NOBODY, noteSaying, notesIn, storyOf } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { startStage } from "../support/stage.ts";

const DAY = 86_400;
let stage, dao, guild, channel, moderator;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());
afterEach(() => moderator.command(channel, "dao remove"));

async function setUp(variant = "oz4") {
  dao = await deployGovernor(stage.chain.url, variant);
  ({ guild, channel, moderator } = await stage.server(dao.address));
}

async function open(description) {
  const proposal = await dao.propose({ description });
  await dao.openVoting(proposal);
  await noteSaying(channel, `** #${proposal.id.toString(16).padStart(64, "0").slice(0, 6)}`);
  return proposal;
}

async function queue(description) {
  const proposal = await open(description);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await noteSaying(channel, "Queued");
  return proposal;
}

/** Returns once the follower has seen all that is on the chain, and the channel has all that this called for. */
async function caughtUp(description) {
  await dao.propose({ description });
  await cardSaying(channel, description);
}

const beforeClose = ({ voteEnd }, seconds) => dao.node.reachTime(Number(voteEnd) - seconds);

it("reminds once, a day before the deadline, with the distance to quorum and the chosen ping", async () => {
  await setUp();
  const role = guild.createRole("Voters", { mentionable: true });
  await moderator.command(channel, "dao settings", { role });
  const proposal = await open("Remember me");
  await dao.vote(proposal, dao.voters[1], "for");
  await beforeClose(proposal, DAY + 600);
  await caughtUp("Too early");
  expect(notesIn(channel, "Reminder")).toEqual([]);

  await beforeClose(proposal, DAY);
  const reminder = await noteSaying(channel, "Reminder");
  expect(reminder.content).toContain(`Remember me\nCloses <t:${proposal.voteEnd}:f>`);
  expect(reminder.content).toMatch(/It needs 10 \w+ more to reach quorum/);
  expect(reminder.replyTo).toBe(cardsIn(channel)[0].id);
  expect(reminder.pinged).toEqual({ ...NOBODY, roles: [role.id] });

  await dao.vote(proposal, dao.voters[2], "abstain");
  expect((await noteSaying(channel, "Quorum reached")).pinged).toEqual(NOBODY);
  await noteSaying(channel, "It has its quorum");
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await noteSaying(channel, "Passed");
  expect(notesIn(channel, "Remember me")).toHaveLength(4);
});

it("sends no stale reminder or note of quorum after downtime", async () => {
  await setUp();
  const closed = await open("Closed meanwhile");
  await stage.stop();
  await beforeClose(closed, DAY / 2);
  const unseen = await dao.propose({ description: "Never seen" });
  await dao.openVoting(unseen);
  await dao.vote(unseen, dao.voters[0], "for");
  await beforeClose(unseen, DAY / 2);
  await stage.start();
  await cardSaying(channel, "Never seen", "Voting open\n");
  await caughtUp("Back");
  expect(storyOf(channel).sort()).toEqual(["Defeated for lack of quorum", "Voting is open", "Voting is open"]);
});

it("still reminds after downtime while there is time to vote, but not of a quorum long since reached", async () => {
  await setUp();
  const proposal = await open("Still open");
  await stage.stop();
  await dao.vote(proposal, dao.voters[0], "for");
  await beforeClose(proposal, DAY / 2);
  await stage.start();
  await noteSaying(channel, "It has its quorum");
  expect(storyOf(channel)).toEqual(["Voting is open", "Reminder to vote"]);
});

it("takes back a note of quorum that a reorg undid", async () => {
  await setUp();
  const proposal = await open("Wobbly");
  const snapshot = await dao.node.rpc("evm_snapshot");
  await dao.vote(proposal, dao.voters[0], "for");
  const { id } = await noteSaying(channel, "Quorum reached");
  await dao.node.rpc("evm_revert", snapshot);
  await dao.node.mine(3);
  expect((await noteSaying(channel, "Quorum is no longer met")).id).toBe(id);
});

it("edits a card at most once in five seconds through a rush that reaches quorum, and ends exact", async () => {
  await setUp();
  const proposal = await dao.propose({ description: "Rush" });
  const { id } = await cardSaying(channel, "Rush");
  await dao.openVoting(proposal);
  await cardSaying(channel, "Rush", "Voting open\n");
  await dao.vote(proposal, dao.voters[0], "for");
  await noteSaying(channel, "Quorum reached");
  await dao.vote(proposal, dao.voters[1], "against");
  await dao.vote(proposal, dao.voters[2], "for");
  expect((await cardSaying(channel, "Rush", "**For** 70 ")).text).toContain("**Against** 30 ");

  const edits = stage.discord.requests.filter(({ method, path }) => method === "PATCH" && path.endsWith(id));
  const gaps = edits.slice(1).map(({ at }, index) => at - edits[index].at);
  expect(gaps).not.toEqual([]);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(5000);
});

it("warns a day before a queued proposal expires", async () => {
  await setUp("oz5-fractional");
  const proposal = await queue("Forgotten");
  const expiresAt = Number(/Expires <t:(\d+)/.exec((await cardSaying(channel, "Forgotten", "Expires")).text)[1]);
  await dao.node.reachTime(expiresAt - DAY - 600);
  await caughtUp("Too early");
  expect(notesIn(channel, "running out")).toEqual([]);
  await dao.node.reachTime(expiresAt - DAY);
  expect((await noteSaying(channel, "Time is running out")).content).toContain(`until <t:${expiresAt}:f>`);
  await dao.expire(proposal);
  await noteSaying(channel, "Expired");
  expect(notesIn(channel, "running out")).toHaveLength(1);
});

it("says once why a step would revert, as text", async () => {
  await setUp();
  const proposal = await queue("Stuck");
  const db = await openDatabase(stage.env.DATABASE_URL);
  const [{ dao: followed }] = await db.follows.inServer(guild.id);
  const [stored] = await db.proposals.list({ daoIds: [followed.id] }, 1);
  await db.posts.addBlocked(stored, "The treasury\nis empty, @everyone.", Date.now());
  const { content } = await noteSaying(channel, "could not automatically execute");
  expect(content).toContain("Stuck\n> The treasury is empty, @\u200beveryone.");
  await db.posts.addBlocked(stored, "It is still empty.", Date.now());
  await db.close();

  await dao.reachEta(proposal);
  await dao.execute(proposal);
  await noteSaying(channel, "Executed");
  expect(notesIn(channel, "could not").map((note) => note.content)).toEqual([content]);
});
