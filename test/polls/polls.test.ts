import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardsIn, labelsOf, NOBODY, noteSaying, storyOf, threadNamed } from "../support/channel.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { ballotsIn, DAY_MS, withPolls } from "../support/polls.ts";
import { queryOf, tablesMentioning } from "../support/rows.ts";
import { ask, carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { withSpaces } from "../support/space-stage.ts";
import { startStage } from "../support/stage.ts";

let stage, dao, alice, bob, carol;

beforeAll(async () => {
  stage = withSpaces(await startStage());
  dao = await deployGovernor(stage.chain.url, "oz4");
  [alice, bob, carol] = dao.voters.map(walletOf);
});
afterEach(() => expect(stage.complaints()).toEqual([]));
afterAll(() => stage.close());

const server = async (governor = dao.address) => withPolls(stage, await stage.server(governor));
const bare = () => server(null);
const BY_MEMBER = { weight: "member" };
const shares = (count) => `${(BigInt(count) * dao.share) / 10n ** 18n}`.replace(/\B(?=(\d{3})+$)/g, ",");

describe("a poll", () => {
  it("takes one tap, weighs it, lets it change, and posts a card, a thread, reminders and a result", async () => {
    const { channel, voter, open } = await server();
    const [first, second, idle] = [await voter(alice), await voter(bob), await voter(carol)];
    for (const member of [first, idle]) await member.command(channel, "remind");
    const { card, poll, shows } = await open({ question: "Which tree?" });
    expect(labelsOf(card)).toEqual(["1. Oak", "2. Ash", "3. Elm"]);
    expect(card.text).toContain("trusts the operator");
    await threadNamed(channel, "Which tree?");

    const tapped = await first.click(card, "1. Oak");
    expect(tapped).toMatchObject({
      ephemeral: true,
      text: expect.stringContaining(`You voted **Oak** on **${poll} Which tree?** with ${shares(5)} GOV`),
    });
    expect((await first.click(card, "2. Ash")).text).toContain("That replaces **Oak**");
    expect((await second.command(channel, "me")).text).toContain(`waiting for your ${shares(3)} GOV`);
    await second.command(channel, "vote", { proposal: "which tree", choice: " elm " });
    expect((await second.command(channel, "me")).text).toContain("you voted **Elm**");
    expect((await second.command(channel, "proposals")).text).toContain(`${poll} Which tree?`);
    await shows().toContain(`**Oak** 0 GOV · 0%\n🟪 **Ash** ${shares(5)} GOV · 62.5%`);

    stage.wait(2.5 * DAY_MS);
    await stage.soon(() => idle.dm().messages()[0]?.text).toContain(`You can still vote with ${shares(2)} GOV`);
    await noteSaying(channel, "Reminder to vote");
    stage.wait(DAY_MS);
    expect((await noteSaying(channel, "Closed")).text).toContain("Winner: Ash");
    expect(storyOf(channel)).toEqual(["Reminder to vote", "Closed"]);
    expect(first.dm().messages()).toEqual([]);
  });

  it("leads an unlinked member through linking and back to their vote", async () => {
    const { member, open } = await server();
    const { card, file } = await open();
    const led = await member.click(card, "3. Elm");
    expect(led.text).toContain("Your vote is not counted yet");
    expect((await member.click(led, "Cast my vote")).text).toContain("link a wallet first");

    const { message, ticket } = await nextStep(led.link, bob.address);
    await ask(led.link, "progress", { account: bob.address, ticket, signature: await bob.signMessage(message) });
    expect(await (await fetch(led.link)).text()).toMatch(new RegExp(`"Back to the poll","url":"[^"]*${card.id}"`));
    expect((await member.click(led, "Cast my vote")).text).toContain("You voted **Elm**");
    expect((await file()).ballots).toHaveLength(1);
  });

  it("is approved from a menu, and ranked and weighed by thumb or by typing", async () => {
    const { member, open } = await bare();
    const approval = await open({ ...BY_MEMBER, type: "approval" });
    expect((await member.select(approval.card, ["3. Elm", "1. Oak"])).text).toContain("You voted **Oak, Elm**");

    const ranked = await open({ ...BY_MEMBER, type: "ranked-choice" });
    let ballot = await member.click(ranked.card, "Vote");
    ballot = await member.select(await member.select(ballot, "2. Ash"), "1. Oak");
    ballot = await member.select(await member.click(ballot, "Undo"), "3. Elm");
    expect((await ranked.file()).ballots).toEqual([]);
    const cast = await member.click(ballot, "Cast my vote");
    expect(cast.text).toContain("You voted **(1) Ash, (2) Elm**");
    ballot = await member.click(cast, "Change my vote");
    ballot = await member.submit(await member.click(ballot, "Type it instead"), { choice: "oak, oak" });
    expect(ballot.text).toMatch(/comes twice[\s\S]*You typed: oak, oak/);
    expect((await member.submit(await member.click(ballot, "Type it instead"), { choice: "3 1 2" })).text).toContain(
      "(1) Elm, (2) Oak, (3) Ash",
    );

    const weighted = await open({ ...BY_MEMBER, type: "weighted" });
    ballot = await member.click(weighted.card, "Vote");
    for (const label of ["1. Oak", "3. Elm", "1. Oak"]) ballot = await member.select(ballot, label);
    expect((await member.click(ballot, "Cast my vote")).text).toContain("66.6% Oak, 33.3% Elm");
    expect(await weighted.close()).toContain("**Oak** 0.6666 votes");
  });

  it("fits 25 hostile options into Discord, and pings nobody", async () => {
    const { channel, guild, open } = await bare();
    const voters = Array.from({ length: 25 }, (_, at) => guild.createMember(`voter${at}`));
    const labels = voters.map((_, at) => `@everyone [${at}](https://evil.example) ${"*_".repeat(40)}`.slice(0, 100));
    const { card, vote, close, poll } = await open({
      ...BY_MEMBER,
      type: "ranked-choice",
      seats: 12,
      choices: labels.join("|"),
      question: "<@&1> @here",
    });
    let ballot = await voters[0].click(card, "Vote");
    for (const letter of "abcdefghijklmnopqrstuvwxy") ballot = await voters[0].select(ballot, letter);
    expect((await voters[0].click(ballot, "Type it instead")).modal).toBeDefined();
    for (const [at, voter] of voters.entries())
      await vote(voter, labels.map((_, place) => ((place + (at % 5)) % 25) + 1).join());
    await close();
    const rounds = await voters[0].click(cardsIn(channel, poll)[0], "See the rounds");
    expect(await (await fetch(rounds.message.attachments[0].url)).text()).toContain("Round 4");
    await noteSaying(channel, "Elected");
    for (const { pinged, text } of channel.messages())
      expect([pinged, text.includes("](https://evil")]).toEqual([NOBODY, false]);
  });

  it("takes a longer text until its first vote, and gives back one that came too late", async () => {
    const { moderator, member, open } = await bare();
    const { reply, card, shows } = await open(BY_MEMBER);
    const edited = await moderator.submit(await moderator.click(reply, "Add a text"), {
      text: "The east field has room.\n\nAnd more.",
    });
    await shows().toContain("The east field has room.");
    expect((await member.click(card, "Read in full")).text).toContain("And more.");

    const form = await moderator.click(edited, "Edit the text");
    await member.click(card, "1. Oak");
    expect((await moderator.submit(form, { text: "Oak means Ash" })).text).toMatch(
      /had its first vote[\s\S]*Oak means Ash/,
    );
    expect((await member.click(card, "Read in full")).text).not.toContain("Oak means Ash");
  });

  it.each([
    [{ choices: "Oak" }, "choices: Give at least two"],
    [{ choices: "Oak, oak " }, '"oak" comes twice'],
    [{ choices: Array.from({ length: 26 }, (_, at) => at).join() }, "a poll takes 25"],
    [{ seats: 3 }, "seats: With 3 options"],
    [{ duration: "5" }, 'duration: "5" has no unit'],
    [{ duration: "91 days" }, "up to 90 days"],
    [{ quorum: "1,000" }, "ambiguous"],
    [{ quorum: "10%" }, "cannot tell how many"],
    [{ weight: "power" }, "follows no DAO"],
    [{ weight: "token" }, "token: Paste the address"],
    [{ weight: "token", token: `0x${"1".repeat(40)}` }, "no ERC-20, ERC-721 or ERC-1155"],
    [{ token: `0x${"1".repeat(40)}` }, "counts only with the weight"],
  ])("is refused with %j, and what was typed comes back", async (options, words) => {
    const { channel, moderator } = await bare();
    const { text } = await moderator.command(channel, "poll create", {
      question: "Which tree?",
      choices: "Oak; Ash; Elm",
      ...BY_MEMBER,
      ...options,
    });
    expect(text).toContain(words);
    expect(text).toContain("No poll was opened. To copy: Which tree?");
  });

  it("names no winner short of its quorum, which can be a share of the supply", async () => {
    const { channel, voter, open } = await server();
    const { vote, close, poll } = await open({ quorum: "25.01%" });
    await vote(await voter(alice), "oak");
    expect(await close()).toContain("Quorum was not reached. Most votes: Oak");
    expect(labelsOf(cardsIn(channel, poll)[0])).toEqual([]);
  });

  it("is for its role, and with one vote each for those who were here when it opened", async () => {
    const { guild, member, open } = await bare();
    const role = guild.createRole("Stewards");
    const { vote } = await open({ ...BY_MEMBER, role });
    expect(await vote(member, "oak")).toContain("Only members with the role");
    member.addRole(role);
    expect(await vote(member, "oak")).toContain("with 1 vote.");
    const tomorrow = `${BigInt(Date.now() + 1000 * DAY_MS - 1_420_070_400_000) << 22n}`;
    expect(await vote(guild.createMember("late", { id: tomorrow, roles: [role] }), "oak")).toContain(
      "You joined this server after",
    );
  });

  it("can be opened to members, who close only their own and cannot flood a channel", async () => {
    const { guild, channel, member, moderator, open } = await bare();
    await expect(member.command(channel, "poll close")).rejects.toThrow("may not use");
    const theirs = await open(BY_MEMBER);
    const role = guild.createRole("Pollsters");
    guild.limitCommand("poll", role);
    for (const one of [member, moderator]) one.addRole(role);

    const own = [];
    for (let count = 0; count < 3; count++) own.push(await open(BY_MEMBER, { by: member }));
    expect((await member.click(own[0].reply, "Add a text")).modal).toBeDefined();
    expect(
      (await member.command(channel, "poll create", { question: "More?", choices: "a,b", ...BY_MEMBER })).text,
    ).toContain("3 polls open at once");
    expect((await member.command(channel, "poll close")).text).toContain("Several polls are open");
    expect((await member.command(channel, "poll close", { poll: theirs.poll })).text).toContain("Only whoever opened");
    expect((await member.command(channel, "poll close", { poll: own[0].poll })).text).toContain("No winner");
    for (let count = 0; count < 9; count++) await open(BY_MEMBER);
    expect((await member.command(channel, "me")).text.match(/waiting for your/g)).toHaveLength(12);
  });

  it("takes no tap once its time is up, though it has yet to be counted", async () => {
    const { member, open } = await bare();
    const { card, file } = await open({ ...BY_MEMBER, question: "Too late?", duration: "1 hour" });
    await queryOf(stage, `update polls set due_at = null where terms like '%Too late?%'`);
    stage.wait(3_600_000);
    expect((await member.click(card, "1. Oak")).text).toContain("is closed");
    expect((await file()).ballots).toEqual([]);
  });

  it("can stand in a thread", async () => {
    const { channel, member, moderator, open } = await bare();
    await open({ ...BY_MEMBER, question: "First" });
    const thread = await threadNamed(channel, "First");
    const { card, close, poll } = await open(BY_MEMBER, { where: thread });
    expect((await moderator.command(thread, "announce", { proposal: poll })).text).toContain(`in <#${channel.id}>`);
    await member.click(card, "2. Ash");
    expect(await close()).toContain("Winner: Ash");
  });
});

describe("nothing counts twice", () => {
  it("not a wallet that is unlinked and linked by someone else, nor two wallets of one member", async () => {
    const { channel, voter, open } = await server();
    const [first, second] = [await voter(alice, bob), await voter()];
    const { vote, file } = await open();
    const ballots = async () => ballotsIn(await file(), 18 + Math.log10(Number(dao.share / 10n ** 18n)));
    await vote(first, "oak");
    await first.command(channel, "unlink", { wallet: "all" });
    await vote(first, "ash");
    expect(await ballots()).toEqual(["Ash 8"]);

    await linkWallet(second, channel, alice);
    expect(await vote(second, "elm")).not.toContain("Ash");
    await vote(first, "oak");
    expect(await ballots()).toEqual(["Oak 3", "Elm 5"]);
    await linkWallet(second, channel, bob);
    await vote(second, "elm");
    expect(await ballots()).toEqual(["Elm 8"]);
  });

  it("not many taps at once", async () => {
    const { voter, open } = await server();
    const { card, file } = await open();
    const member = await voter(alice);
    await Promise.all([1, 2, 3, 4, 5, 6].map((at) => member.click(card, ["1. Oak", "2. Ash"][at % 2])));
    expect((await file()).ballots).toMatchObject([{ weight: `${dao.weights[0]}` }]);
  });

  it("not a member who has Gavel forget them, which also changes no closed result", async () => {
    const { channel, voter, moderator, open } = await server();
    const member = await voter(alice);
    const [closed, weighed, each] = [await open(BY_MEMBER), await open(), await open(BY_MEMBER)];
    for (const { vote } of [closed, weighed, each]) await vote(member, "oak");
    await closed.close();
    const before = await closed.file();

    expect((await member.command(channel, "forget")).text).toContain("your ballot is withdrawn");
    await moderator.command(channel, "forget");
    await stage.soon(() => tablesMentioning(stage, member.id)).toEqual([]);
    await stage.soon(() => tablesMentioning(stage, moderator.id)).toEqual([]);
    expect(await closed.file()).toEqual(before);
    await closed.shows().not.toContain("Opened by");
    expect(closed.text()).toContain("Winner: Oak");
    expect((await weighed.file()).ballots).toMatchObject([{ vote: "Oak" }]);

    await linkWallet(member, channel, alice);
    for (const { vote, file } of [weighed, each]) {
      await vote(member, "ash");
      expect((await file()).ballots).toMatchObject([{ vote: "Ash" }]);
    }
  });
});

describe("privacy", () => {
  it("hides a secret tally from everyone until the close, and names no member or wallet", async () => {
    const { channel, moderator, voter, open } = await server();
    const member = await voter(alice);
    const { vote, shows, poll, close, file } = await open({ secret: true, quorum: "1" });
    await vote(member, "ash");
    await shows().toContain("**Turnout** 1 ballot\n");
    const seen = [
      await moderator.command(channel, "proposal", { proposal: poll }),
      await moderator.command(channel, "poll export"),
      ...channel.messages(),
    ];
    expect(seen[1].text).toContain("is secret");
    for (const { text } of seen) expect(text).not.toMatch(new RegExp(`${shares(5)} GOV|%|Quorum reached`));

    expect(await close()).toContain(`**Ash** ${shares(5)} GOV`);
    const told = JSON.stringify([await file(), channel.messages()]).toLowerCase();
    for (const secret of [member.id, member.name, alice.address.slice(2, 10).toLowerCase()])
      expect(told).not.toContain(secret);
    expect(await tablesMentioning(stage, member.id)).not.toContain("poll_ballots");
  });

  it("keeps a poll from other servers, from the web, and from those who cannot see its channel", async () => {
    const [{ guild, channel, member, moderator, open }, other] = [await server(), await server()];
    const backRoom = guild.createChannel("back-room");
    backRoom.overwrite(member, { deny: ["ViewChannel"] });
    await member.command(channel, "remind");
    await moderator.command(channel, "remind");
    const { poll, file } = await open(
      { ...BY_MEMBER, question: "Whom to ban?", duration: "3 hours" },
      { where: backRoom },
    );
    const { id } = (await file()).poll;

    for (const [who, where] of [
      [member, channel],
      [other.moderator, other.channel],
    ]) {
      for (const proposal of [poll, id])
        expect((await who.command(where, "vote", { proposal, choice: "1" })).text).toContain("No such proposal");
      const told = [
        await who.command(where, "proposals"),
        await who.command(where, "me"),
        await who.autocomplete(where, "vote", "proposal"),
      ];
      expect(JSON.stringify(told)).not.toContain("Whom to ban");
    }
    expect((await moderator.command(channel, "dao list")).text).not.toContain("Poll");
    expect((await stage.api("daos")).items.map(({ name }) => name)).not.toContain("Poll");
    expect(JSON.stringify(await stage.api(`daos/${dao.address}/proposals`))).not.toContain("Whom to ban");
    const [{ address }] = await queryOf(stage, "select address from daos where is_own = 1 order by id desc limit 1");
    expect((await fetch(`${stage.url}/api/v2/daos/${address}/proposals/${id}`)).status).toBe(404);

    stage.wait(2.5 * 3_600_000);
    await stage.soon(() => moderator.dm().messages()[0]?.text).toContain("Whom to ban?");
    await stage
      .soon(() => queryOf(stage, `select 1 from direct_messages where user_id = '${member.id}' and state = 'unsent'`))
      .toEqual([]);
    expect(member.dm().messages()).toEqual([]);
  });
});

describe("a result", () => {
  it("offers a binding proposal, which cites it", async () => {
    const { channel, voter, open } = await server();
    const member = await voter(alice);
    const { vote, close, poll, card, shows } = await open({ question: "Plant what?" });
    await vote(member, "elm");
    await close();
    const kinds = await member.click(await noteSaying(channel, "Winner: Elm"), "Propose on chain");
    const preview = await member.submit(await member.click(kinds, "Nothing: a signal"), {});
    expect(preview.text).toMatch(new RegExp(`follows poll 0x${poll.slice(1)}[\\s\\S]*Winner: Elm`));
    expect((await carryOut(preview.link, alice.address, stage.chain.url)).state).toBe("confirmed");

    await shows().toContain("Cited on chain by");
    await stage
      .soon(() => cardsIn(channel, "Plant what?")[1]?.text)
      .toContain(`Cites a temperature check\n[${poll}](<https://discord.com/channels/`);
    expect(cardsIn(channel, "Plant what?")[1].text).toContain(card.id);
    const [{ id }] = (await stage.api(`daos/${dao.address}/proposals`)).items;
    expect((await stage.api(`daos/${dao.address}/proposals/${id}`)).cites).toEqual([]);
  });

  it("of an election shows its rounds, and proposes the winners as members", async () => {
    const [founder, ...others] = [1, 7, 8, 9].map(localAccount);
    const club = await deployLocalDao(stage.chain.url, {
      name: "Club",
      membership: { kind: "members", members: [founder.address] },
    });
    const { guild, channel, voter, open } = await server(club.governor);
    const [member, ...crowd] = [
      await voter(founder),
      ...[1, 2, 3, 4, 5, 6].map((at) => guild.createMember(`crowd${at}`)),
    ];
    const choices = `${founder.address}; Newcomer (${others[0].address}); ${others[1].address}`;
    const { vote, close, poll } = await open({
      ...BY_MEMBER,
      question: "Stewards",
      type: "ranked-choice",
      seats: 2,
      choices,
    });
    for (const [at, one] of [member, ...crowd].entries()) await vote(one, at < 6 ? "1, 2" : "3");
    expect(await close()).toMatch(
      /Elected: 0x7099\w+ and Newcomer[\s\S]*Rounds\n\*\*1\*\* Elected: 0x7099.*Surplus passed on/,
    );

    const card = cardsIn(channel, poll)[0];
    expect((await member.click(card, "See the rounds")).text).toMatch(
      /quota that wins outright is 3 votes[\s\S]*Round 2[\s\S]*Newcomer \(0x\w+\): 3/,
    );
    const preview = await member.submit(await member.click(card, "Propose them as members"), {});
    expect(preview.text).toContain("is already a member, and is left out");
    const { data } = await nextStep(preview.link, founder.address, { paid: true });
    const [, , [call]] = club.contract.interface.parseTransaction({ data }).args;
    expect([founder, ...others].map(({ address }) => call.includes(address.slice(2).toLowerCase()))).toEqual([
      false,
      true,
      false,
      false,
    ]);
  });

  it("says why one who is short of the quota has won", async () => {
    const { channel, guild, member, open } = await bare();
    const { vote, close, poll } = await open({ ...BY_MEMBER, type: "ranked-choice" });
    for (const [at, choice] of [..."111223"].entries()) await vote(guild.createMember(`voter${at}`), choice);
    expect(await close()).toContain("scores of the last round");
    expect((await member.click(cardsIn(channel, poll)[0], "See the rounds")).text).toMatch(
      /Winner: Oak.\nThat is short of the quota/,
    );
  });

  it("names the tied after many winners with long names", async () => {
    const { channel, member, moderator, open } = await bare();
    const labels = Array.from({ length: 25 }, (_, at) => `${"*Candidate* ".repeat(7)}${at + 1}`);
    const { vote, close, poll } = await open({ ...BY_MEMBER, seats: 24, choices: labels.join(";") });
    const upTo = (last) => Array.from({ length: last }, (_, at) => at + 1).join();
    await vote(member, upTo(25));
    await vote(moderator, upTo(23));
    for (const text of [await close(), (await noteSaying(channel, "Elected")).text])
      expect(text).toMatch(/Tied for 1 seat: 24\b.* and 25\b/);
    const { message } = await member.click(cardsIn(channel, poll)[0], "See all scores");
    expect(await (await fetch(message.attachments[0].url)).text()).toContain(
      `Tied for 1 seat: ${labels[23]} and ${labels[24]}`,
    );
  });

  it("reports a tie that decides a seat as a tie", async () => {
    const { member, moderator, open } = await bare();
    const { vote, close } = await open({ ...BY_MEMBER, seats: 2 });
    await vote(member, "1, 2");
    await vote(moderator, "1, 3");
    expect(await close()).toContain("Elected: Oak. Tied for 1 seat: Ash and Elm");
  });
});

it("erases a departed server's polls", async () => {
  const { guild, member, open } = await bare();
  await (await open({ ...BY_MEMBER, question: "Soon gone" })).vote(member, "oak");
  guild.removeBot();
  await stage.soon(() => tablesMentioning(stage, guild.id)).toContain("departures");
  await stage.stop();
  stage.wait(31 * DAY_MS);
  await stage.start();
  await stage.soon(() => tablesMentioning(stage, guild.id)).toEqual([]);
  expect([...(await tablesMentioning(stage, "Soon gone")), ...(await tablesMentioning(stage, member.id))]).toEqual([]);
});
