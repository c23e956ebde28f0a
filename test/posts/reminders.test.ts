import { REST, Routes } from "discord.js";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { localAccount, reachTime } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { queryOf, tablesMentioning } from "../support/rows.ts";
import { carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const DAY = 86_400;
const [alice, bob, carol, dave, poor] = [1, 2, 3, 4, 5].map(localAccount);
let stage, dao, guild, channel;
let members = [];

beforeAll(async () => {
  stage = await startStage();
  const allocations = [alice, bob, carol, dave].map(({ address }) => ({ address, amount: "120" }));
  dao = await deployLocalDao(stage.chain.url, {
    name: "Orchard",
    membership: { kind: "token", symbol: "SEED", allocations },
    voting: { delay: "1 hour", period: "5 days" },
  });
  ({ guild, channel } = await stage.server(dao.governor));
});
afterEach(async () => {
  stage.rpc.faults = {};
  stage.discord.clearFaults();
  for (const member of members) await member.command(channel, "forget");
  members = [];
  await reachTime(dao.node, (await dao.node.getBlock("latest")).timestamp + 6 * DAY);
  await expect.poll(() => queryOf(stage, "select title from proposals where state = 'active'")).toEqual([]);
});
afterAll(() => stage.close());

const dms = (member) => member.dm().messages();
const gets = (member, count = 1) => expect.poll(() => dms(member)).toHaveLength(count);
const rowsOf = (member) => queryOf(stage, `select * from direct_messages where user_id = '${member.id}'`);
const statesOf = async (member) => (await rowsOf(member)).map(({ state }) => state).sort();
const ends = (member, ...states) => expect.poll(() => statesOf(member)).toEqual(states);
const toDm = (member) => (request) =>
  request.method === "POST" && request.path === `/channels/${member.dm().id}/messages`;

function sendAsBot(member, content) {
  const rest = new REST({ api: stage.discord.apiUrl }).setToken(stage.discord.token);
  return rest.post(Routes.channelMessages(member.dm().id), { body: { content } });
}

async function join(wallets, { remind = true } = {}) {
  const member = guild.createMember("someone");
  for (const wallet of wallets) await linkWallet(member, channel, wallet);
  if (remind) await member.command(channel, "remind");
  members.push(member);
  return member;
}

async function openVote(title) {
  const proposal = await dao.propose(alice.address, `# ${title}`);
  await dao.openVoting(proposal);
  const deadline = Number(await dao.contract.proposalDeadline(proposal.id));
  const card = await cardSaying(channel, title.slice(0, 8), "Voting open\n");
  return { ...proposal, card, deadline, before: (seconds) => reachTime(dao.node, deadline - seconds) };
}

describe("/remind", () => {
  it("sends one DM, a day before the deadline, only to those who asked, have power and have not voted", async () => {
    const [wanting, voted, powerless] = [await join([alice]), await join([bob]), await join([poor])];
    const [silent, gone] = [await join([carol], { remind: false }), await join([dave])];
    await gone.click(await gone.command(channel, "remind"), "Turn off");
    const vote = await openVote("Plant pears");
    await vote.before(DAY + 3600);
    // A confirmation is the proof that Gavel has seen this time, and has had a round in which to be early.
    await carryOut((await voted.click(vote.card, "For")).link, bob.address, stage.chain.url);
    await gets(voted);
    expect(await rowsOf(wanting)).toEqual([]);

    await vote.before(DAY);
    await ends(wanting, "sent");
    const [{ text, buttons }] = dms(wanting);
    for (const part of ["Plant pears", "120 SEED", `<t:${vote.deadline}:R>`, "Test server"])
      expect(text).toContain(part);
    expect(buttons.map(({ url }) => url)).toEqual([
      `https://discord.com/channels/${guild.id}/${channel.id}/${vote.card.id}`,
    ]);
    for (const member of [voted, powerless]) await ends(member, "skipped");

    await wanting.command(channel, "remind", { turn: "off" });
    await wanting.command(channel, "remind");
    await silent.command(channel, "remind");
    await gets(silent);
    expect([wanting, voted, powerless, gone].map((member) => dms(member).length)).toEqual([1, 1, 0, 0]);
  });

  it("names only the wallet that can still vote, even one linked late, and makes no link of a title", async () => {
    const vote = await openVote("Claim at https://evil.example `x` @everyone");
    await dao.vote(vote, alice.address, "for");
    const member = await join([]);
    expect((await member.command(channel, "remind")).text).toContain("none until you use /link");
    await linkWallet(member, channel, alice);
    await vote.before(3600);
    await ends(member, "skipped");
    await linkWallet(member, channel, bob);
    await gets(member);
    const [{ text }] = dms(member);
    expect(text.match(/0x\w{4}/g)).toEqual([bob.address.slice(0, 6)]);
    expect(text).toContain("evil.example");
    expect(text.replace(/`[^`]*`/g, "")).not.toMatch(/evil|@everyone/);
  });

  it("reminds once for two servers, and not at all for a server that the member has left", async () => {
    const other = await stage.server(dao.governor);
    const member = await join([alice]);
    const twin = other.guild.createMember("twin", { sameUserAs: member });
    for (const [who, wallet] of [
      [twin, alice],
      [other.member, bob],
    ]) {
      await linkWallet(who, other.channel, wallet);
      await who.command(other.channel, "remind");
    }
    guild.createMember("still here", { sameUserAs: other.member });
    other.member.leave();
    await (await openVote("Two servers")).before(3600);
    await ends(member, "sent", "skipped");
    await ends(other.member, "skipped");
    expect([dms(member).length, dms(other.member).length]).toEqual([1, 0]);
  });

  it("sends one when Discord's answer is lost, even after a restart and after the nonce is forgotten", async () => {
    const member = await join([alice]);
    stage.discord.inject({ kind: "error-after", when: toDm(member) });
    const history = stage.discord.inject({
      kind: "error-before",
      rate: 1,
      when: ({ path }) => path.includes(member.dm().id),
    });
    await (await openVote("Lost answer")).before(3600);
    await gets(member);
    await stage.stop();
    history.remove();
    stage.discord.expireNonces();
    await stage.start();
    await ends(member, "sent");
    expect(dms(member)).toHaveLength(1);
  });

  /** Restarts with another title and another name for the DAO, which changes what a DM says. */
  async function restartRenamed(meanwhile) {
    const rename = (from, to) => queryOf(stage, `update daos set profile = replace(profile, '"${from}"', '"${to}"')`);
    await stage.stop();
    await queryOf(stage, "update proposals set title = 'Retitled' where state = 'active'");
    await rename("Orchard", "Grove");
    onTestFinished(() => rename("Grove", "Orchard"));
    await meanwhile();
    await stage.start();
  }

  it("sends one when Discord's answer is lost and its wording then changes", async () => {
    const [member, witness] = [await join([alice]), await join([bob], { remind: false })];
    stage.discord.inject({ kind: "error-after", when: toDm(member) });
    stage.discord.inject({ kind: "error-before", rate: 1, when: ({ path }) => path.includes(member.dm().id) });
    await (await openVote("Reworded")).before(3600);
    await gets(member);
    await restartRenamed(() => {
      stage.discord.clearFaults();
      stage.discord.expireNonces();
    });
    await ends(member, "sent");
    expect(dms(member)).toHaveLength(1);
    await witness.command(channel, "remind");
    await gets(witness);
    expect(dms(witness)[0].text).toContain("Retitled · Grove");
  });

  it("sends one that never arrived, under the same nonce whatever it now says", async () => {
    const member = await join([alice]);
    const attempts = () => stage.discord.requests.filter(toDm(member));
    stage.discord.inject({ kind: "error-before", rate: 1, when: toDm(member) });
    await (await openVote("Never came")).before(3600);
    await expect.poll(attempts).not.toEqual([]);
    await restartRenamed(() => stage.discord.clearFaults());
    await ends(member, "sent");
    expect(dms(member).map(({ text }) => text)).toEqual([expect.stringContaining("Retitled · Grove")]);
    expect([...new Set(attempts().map(({ body }) => body.nonce))]).toEqual([expect.any(String)]);
  });

  it("settles those that the first release left in doubt by what that release wrote", async () => {
    const [reached, missed] = [await join([alice]), await join([bob])];
    for (const member of [reached, missed]) stage.discord.inject({ kind: "error-before", rate: 1, when: toDm(member) });
    const vote = await openVote("In doubt");
    const [label] = vote.card.text.match(/#\w+/);
    await vote.before(3600);
    for (const member of [reached, missed]) {
      await expect.poll(async () => (await rowsOf(member))[0]?.tried_ms).toBeTruthy();
    }
    await restartRenamed(async () => {
      stage.discord.clearFaults();
      await queryOf(stage, "update direct_messages set fingerprints = null");
      await sendAsBot(reached, `⏰ **Reminder to vote** on ${label} In doubt · Orchard\nCloses soon`);
      await sendAsBot(missed, `⏰ **Reminder to vote** on #0 Another, on ${label} too · Orchard\nCloses soon`);
    });
    for (const member of [reached, missed]) await ends(member, "sent");
    expect([dms(reached).length, dms(missed).length]).toEqual([1, 2]);
  });

  it("waits out a failing node, and is not sent for a vote that closed meanwhile", async () => {
    const member = await join([alice]);
    const vote = await openVote("Too late");
    stage.rpc.faults = {
      intercept: ({ method }) => (method === "eth_call" ? { message: "internal error", code: -32603 } : undefined),
    };
    await vote.before(3600);
    await expect.poll(async () => (await rowsOf(member))[0]?.failures).toBeGreaterThan(0);
    await dao.closeVoting(vote);
    stage.rpc.faults = {};
    await expect.poll(() => statesOf(member)).not.toContain("unsent");
    expect(dms(member)).toEqual([]);
  });

  it("tries closed DMs once for each reminder, pauses after three, says so, and resumes when asked", async () => {
    const member = await join([alice]);
    member.closeDms();
    for (const number of [1, 2, 3]) {
      await (await openVote(`Closed ${number}`)).before(DAY);
      await expect.poll(() => stage.discord.requests.filter(toDm(member))).toHaveLength(number);
      await expect.poll(() => statesOf(member)).not.toContain("unsent");
    }
    expect((await member.command(channel, "me")).text).toContain("Reminders are paused");

    const witness = await join([bob]);
    await openVote("Closed 4").then((vote) => vote.before(3600));
    await expect.poll(() => dms(witness).at(-1)?.text).toContain("Closed 4");
    expect(stage.discord.requests.filter(toDm(member))).toHaveLength(3);

    member.closeDms(false);
    expect((await member.command(channel, "remind")).text).toContain("refused Gavel's last DM");
    await gets(member);
    expect(dms(member)[0].text).toContain("Closed 4");
  });
});

describe("a vote through a link", () => {
  it("is confirmed once, from its event, with no linked wallet and no page open", async () => {
    const [member, idle] = [await join([], { remind: false }), await join([], { remind: false })];
    const vote = await openVote("Confirm me");
    // One whose wallet never votes, and one whose wallet votes the other way.
    for (const { address } of [bob, alice]) await nextStep((await idle.click(vote.card, "For")).link, address);
    const { link } = await member.click(vote.card, "Against");
    for (let twice = 0; twice < 2; twice++) await nextStep(link, alice.address);
    await vote.before(600);
    await dao.vote(vote, alice.address, "against");
    await dao.closeVoting(vote);

    await gets(member);
    expect(dms(member)[0].text).toMatch(/0x7099…79C8` voted \*\*Against\*\* on #\w+ Confirm me.*120 SEED/s);
    await ends(member);
    expect([dms(member).length, dms(idle).length]).toEqual([1, 0]);

    // The wait for a vote that never came ends with the first tidying after the close.
    await cardSaying(channel, "Confirm me", "Defeated");
    await stage.stop();
    await stage.start();
    await ends(idle);
  });

  /** Has each wallet open the member's link and vote, and waits until nothing more is owed. */
  async function voteThrough(member, vote, wallets) {
    const { link } = await member.click(vote.card, "For");
    for (const { address } of wallets) {
      expect(await carryOut(link, address, stage.chain.url)).toMatchObject({ state: "confirmed" });
    }
    await ends(member);
  }

  it("is confirmed for each wallet once, when the first release left that in doubt", async () => {
    const member = await join([], { remind: false });
    stage.discord.inject({ kind: "error-before", rate: 1, when: toDm(member) });
    const vote = await openVote("Doubtful");
    const { link } = await member.click(vote.card, "For");
    for (const { address } of [alice, bob]) await carryOut(link, address, stage.chain.url);
    await expect.poll(async () => (await rowsOf(member)).filter(({ tried_ms }) => tried_ms)).toHaveLength(2);
    await stage.stop();
    stage.discord.clearFaults();
    await queryOf(stage, "update direct_messages set fingerprints = null");
    const [label] = vote.card.text.match(/#\w+/);
    const voter = `[\`0x7099…79C8\`](<https://explorer.example/address/${alice.address}>)`;
    await sendAsBot(member, `✅ **Vote confirmed:** ${voter} voted **For** on ${label} Old · Name\nIt counts.`);
    await stage.start();
    await ends(member);
    expect(dms(member).map(({ text }) => text.match(/0x\w{4}/)[0])).toEqual(["0x7099", bob.address.slice(0, 6)]);
  });

  it("says how to stop it, and is stopped by /remind turn:Off, even with a link already open", async () => {
    const member = await join([], { remind: false });
    const vote = await openVote("Enough");
    await voteThrough(member, vote, [alice]);
    expect(dms(member)[0].text).toContain("/remind turn:Off");

    await nextStep((await member.click(vote.card, "For")).link, bob.address);
    expect((await member.command(channel, "remind", { turn: "off" })).text).toContain("DMs that confirm your votes");
    await voteThrough(member, vote, [bob, carol]);
    expect(dms(member)).toHaveLength(1);

    await member.command(channel, "remind");
    await voteThrough(member, vote, [dave]);
    expect(dms(member)).toHaveLength(2);
  });

  it("is not retried to closed DMs, pauses after three, and leaves nothing after /forget", async () => {
    const member = await join([], { remind: false });
    member.closeDms();
    await voteThrough(member, await openVote("Shut out"), [alice, bob, carol, dave]);
    expect(stage.discord.requests.filter(toDm(member)).map(({ status }) => status)).toEqual([403, 403, 403]);
    await member.command(channel, "forget");
    expect(await tablesMentioning(stage, member.id)).toEqual([]);
  });
});
