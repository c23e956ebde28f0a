import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { cardsIn, labelsOf, NOBODY, notesIn, reasonsIn, storyOf, threadNamed } from "../support/channel.ts";
import { restart } from "../support/followed.ts";
import { linkWallet } from "../support/signing.ts";
import { ALICE, BOB, CAROL, DAY, startSpaceStage, voterAt } from "../support/space-stage.ts";

let stage, hub;

const cardText = (channel, title = "") => stage.soon(() => cardsIn(channel, title)[0]?.text ?? "");
const allText = (channel) =>
  [channel, ...channel.threads()]
    .flatMap((place) => [place.name, ...place.messages().map(({ text }) => text)])
    .join("\n");
const vote = (id, wallet, choice, more = {}) => hub.vote(id, { voter: wallet.address, choice, ...more });
const close = (id) => hub.advance(hub.proposalAt(id).end - hub.time() + 1);

beforeAll(async () => {
  stage = await startSpaceStage();
  hub = stage.snapshot;
});
afterEach(() => {
  hub.controls.fault = undefined;
  hub.controls.replica = undefined;
  expect(stage.complaints().filter((line) => !line.includes("Snapshot's hub"))).toEqual([]);
});
afterAll(() => stage.close());

describe("adding a space", () => {
  it("needs no node, and asks the hub nothing before that", async () => {
    expect(hub.requests).toEqual([]);
    expect((await fetch(`${stage.url}/readyz`)).status).toBe(200);
    const { moderator, channel } = stage.newServer();
    expect((await moderator.command(channel, "dao add", { governor: voterAt(1), channel })).text).toContain(
      "which a governor needs",
    );
  });

  it("takes its name, a link, a proposal's link or its own domain, by either command", async () => {
    hub.setSpace({ id: "pasted.eth", name: "Pasted", domain: "vote.pasted.org" });
    const id = hub.propose("pasted.eth", { title: "Open already" });
    const { moderator, channel } = stage.newServer();
    for (const typed of [
      " Pasted.ETH ",
      "https://snapshot.box/#/s:pasted.eth/proposals",
      `https://gov.example/#/proposal/${id}`,
      "https://vote.pasted.org/#/",
    ]) {
      expect((await moderator.command(channel, "dao add", { governor: typed, channel })).text).toContain(
        "Now following **Pasted**",
      );
      expect((await moderator.command(channel, "dao add-space", { space: typed, channel })).text).toContain(
        "Snapshot space",
      );
    }
    await cardText(channel).toContain("Open already");
    await stage.polls(2);
    expect(cardsIn(channel)).toHaveLength(1);
  });

  it("says what is wrong with any other", async () => {
    hub.setSpace({ id: "stark.eth", network: "0x534e5f4d41494e" });
    const { moderator, channel } = stage.newServer();
    const add = async (space) => (await moderator.command(channel, "dao add-space", { space, channel })).text;
    expect(await add("nobody.eth")).toContain("Snapshot has no space called");
    expect(await add(`https://snapshot.box/#/eth:${voterAt(1)}`)).toContain("on a chain, and not in Snapshot's hub");
    expect(await add("stark.eth")).toContain("Starknet");
    hub.controls.fault = () => "down";
    expect(await add("pasted.eth")).toContain("Snapshot is not answering");
  });

  it.each([
    ["join", {}],
    ["stake", { amount: "1" }],
    ["unstake", {}],
    ["resign", {}],
    ["delegate", {}],
    ["treasury", {}],
  ])("does not answer /%s by asking for a node", async (name, options) => {
    const { member, channel } = await stage.space();
    expect((await member.command(channel, name, options)).text).not.toMatch(/RPC|error of its own/);
  });

  it("warns of a space that Snapshot has flagged", async () => {
    expect((await stage.space({ flagged: true })).reply.text).toContain("flagged this space");
  });

  it("posts what is open without a ping or old reasons, and loads the past in silence", async () => {
    let open, stale;
    const { channel, id, shown } = await stage.space({}, (space) => {
      for (let age = 1; age <= 170; age++) {
        // Over a page of them were signed in one second.
        const created = hub.time() - (age < 60 ? age + 10 : 100) * DAY;
        const old = hub.propose(space, { title: `Old ${age}`, created: age < 60 ? created : 1_700_000_000 });
        vote(old, BOB, 1, { created });
        if (age > 1) hub.countScores(old);
        else stale = old;
      }
      open = hub.propose(space, { title: "Still open" });
      vote(open, BOB, 1, { reason: "From before" });
    });
    await stage
      .soon(() => stage.api(`daos/${id}`))
      .toMatchObject({ proposalCount: 171, voteCount: 171, sync: { state: "synced" } });
    await stage.soon(() => shown(stale)).toMatchObject({ state: "succeeded" });

    vote(open, ALICE, 2, { reason: "From now" });
    const thread = await threadNamed(channel, "Still open");
    await stage.soon(() => reasonsIn(thread)).toEqual(["From now"]);
    expect(channel.messages().map(({ embeds }) => embeds[0]?.title)).toEqual([expect.stringContaining("Still open")]);
  });
});

describe("a proposal's life", () => {
  it("has one card, its notes, a reminder by DM and a result", async () => {
    const {
      channel,
      guild,
      moderator,
      member,
      propose,
      shown,
      id: space,
    } = await stage.space({ voting: { quorum: 15 } });
    const role = guild.createRole("Voters", { mentionable: true });
    await moderator.command(channel, "dao settings", { role });
    await linkWallet(member, channel, CAROL);
    await member.command(channel, "remind");

    const id = propose({
      title: "Plant @everyone",
      body: "Trees for the green.",
      start: hub.time() + 600,
      discussion: "https://forum.example.org/t/1",
    });
    await cardText(channel).toContain("Voting opens soon");
    expect(cardsIn(channel)[0].pinged).toEqual({ ...NOBODY, roles: [role.id] });
    expect(cardsIn(channel)[0].buttons.map(({ label }) => label)).toEqual([
      "For",
      "Against",
      "Abstain",
      "Read in full",
      "See it on Snapshot",
      "Discussion at forum.example.org",
    ]);

    hub.advance(601);
    vote(id, ALICE, 1, { reason: "Shade" });
    vote(id, BOB, 3);
    await cardText(channel).toContain("**For** 12.5 VOTE · 64.1%");
    expect(await shown(id)).toMatchObject({
      ...{ id, title: "Plant @everyone", state: "active" },
      ballot: {
        type: "basic",
        options: [
          { id: "for", label: "For", score: "12.5" },
          { id: "against", score: "0" },
          { id: "abstain", score: "7" },
        ],
      },
    });
    expect((await member.command(channel, "me")).text).toContain("Waiting for your vote:\n- #");
    expect((await member.command(channel, "proposals")).text).toContain("Voting open");
    await moderator.command(channel, "announce", {
      proposal: `https://snapshot.box/#/s:${space}/proposal/${id}/votes`,
      note: "Look",
    });

    hub.advance(2.5 * DAY);
    await stage.soon(() => member.dm().messages()[0]?.text).toContain("can still vote with 7 VOTE");
    await stage.soon(() => storyOf(channel)).toContain("Reminder to vote");
    close(id);
    await stage
      .soon(() => storyOf(channel))
      .toEqual(["Voting is open", "Quorum reached", "Reminder to vote", "Passed"]);
    await cardText(channel).toContain("Passed");
    expect(labelsOf(cardsIn(channel)[0])).toEqual([]);
    expect(cardsIn(channel)).toHaveLength(2);
    expect(allText(channel)).not.toMatch(/execute|carry/i);
    expect((await member.command(channel, "stats")).text).toContain("**2 votes** by 2 voters");
    expect(await (await fetch(`${stage.url}/api/v2/daos/${space}/proposals/${id}/votes.csv`)).text()).toContain(
      `${ALICE.address.toLowerCase()},for,12.5,Shade`,
    );
    expect((await (await fetch(`${stage.url}/api/v1/daos`)).json()).items).toEqual([]);
  });

  it("posts no result until the scores are final, and asks for them", async () => {
    const { channel, propose, shown } = await stage.space();
    const id = propose();
    vote(id, ALICE, 1);
    await cardText(channel).toContain("12.5 VOTE");
    hub.controls.fault = ({ path }) => (path.includes("/scores/") ? "down" : undefined);
    close(id);
    await cardText(channel).toContain("Waiting for the final count");
    expect((await shown(id)).ballot.options[0].score).toBeNull();
    expect(storyOf(channel)).toEqual(["Voting is open"]);

    // Delegated power is worked out again at the close.
    hub.votesOn(id)[0].vp = 3;
    hub.controls.fault = undefined;
    await stage.soon(() => notesIn(channel, "Passed")[0]?.text).toContain("For 3 VOTE");
    await stage.soon(() => shown(id, "/votes")).toMatchObject({ items: [{ weight: "3" }] });
  });

  it.each([
    ["a tie", {}, {}, [0, 1, 2], "Defeated on a tie"],
    ["too few votes", { quorum: 13 }, {}, [1], "Defeated for lack of quorum"],
    ["a quorum that Abstain makes up", { quorum: 14 }, {}, [0, 1, 3], "Passed"],
    ["a quorum to reject that is only met", { quorum: 7, quorumType: "rejection" }, {}, [0, 2], "Passed"],
    [
      "a quorum to reject that is exceeded",
      { quorum: 7, quorumType: "rejection" },
      {},
      [1, 2, 2],
      "Defeated by its quorum to reject",
    ],
    ["a tie of options", {}, { type: "single-choice" }, [0, 1, 3], "Tied: Oak and Elm"],
    [
      "options with too few votes",
      { quorum: 13 },
      { type: "single-choice" },
      [2],
      "Quorum was not reached. Most votes: Ash",
    ],
    [
      "a ranking that the first round's leader loses",
      {},
      { type: "ranked-choice" },
      [
        [1, 2, 3],
        [2, 3, 1],
        [3, 2, 1],
      ],
      "Winner: Elm\nElm 14 VOTE · Oak 12.5 VOTE",
    ],
    ["no votes", {}, { type: "approval" }, [], "No winner"],
  ])("tells the result of %s", async (_, voting, proposal, choices, words) => {
    const { channel, propose } = await stage.space({ voting });
    const id = propose({ ...proposal, ...(proposal.type && { choices: ["Oak", "Ash", "Elm"] }), end: hub.time() + 60 });
    for (const [at, choice] of choices.entries()) if (choice) vote(id, [ALICE, BOB, CAROL][at], choice);
    close(id);
    await stage.soon(() => notesIn(channel).at(-1)?.text).toContain(words);
  });

  it("shows approvals as shares of all who voted", async () => {
    const { channel, propose } = await stage.space();
    const id = propose({ type: "approval", choices: ["Oak", "Ash"] });
    vote(id, BOB, [1, 2]);
    vote(id, CAROL, [2]);
    await cardText(channel).toContain("**Ash** 14 VOTE · 100%\n**Oak** 7 VOTE · 50%");
  });

  it("shows only the turnout of shielded votes until they are revealed, and sends voters to the site", async () => {
    const { channel, member, propose, shown } = await stage.space({ voting: { privacy: "shutter" } });
    const id = propose();
    vote(id, ALICE, "0xabcd", { sealed: 2 });
    await cardText(channel).toContain("**Turnout** 1 vote · 12.5 VOTE");
    expect(labelsOf(cardsIn(channel)[0])).toEqual([]);
    expect(await shown(id)).toMatchObject({
      ballot: { shielded: true, options: [{ score: null }, { score: null }, { score: null }] },
      tallyOverTime: [],
    });
    await stage.soon(() => shown(id, "/votes")).toMatchObject({ items: [{ choice: "hidden", label: null }] });
    expect((await member.command(channel, "vote", { proposal: id, choice: "for" })).link).toMatch(
      /^https:\/\/snapshot\.box\/#\/s:space\d+\.eth\/proposal\/0x/,
    );

    close(id);
    await cardText(channel).toContain("Being counted");
    await stage.polls(3);
    expect(storyOf(channel)).toEqual(["Voting is open"]);
    hub.reveal(id);
    await stage.soon(() => notesIn(channel, "Defeated")[0]?.text).toContain("Against 12.5 VOTE");
    await stage.soon(() => shown(id, "/votes")).toMatchObject({ items: [{ choice: "against" }] });
  });

  it("keeps hostile labels and links as text, and offers no button for a type that it does not know", async () => {
    const { channel, member, propose } = await stage.space();
    const choices = ["Against", "For", `@everyone [x](https://evil.example) ${"y".repeat(200)}`];
    const swapped = propose({
      title: "Swapped",
      choices,
      discussion: "javascript:alert(1)",
      author: `0x${"5".repeat(64)}`,
    });
    const custom = propose({ title: "Custom", type: "custom", id: `Qm${"aB1".repeat(14)}cd` });
    await cardText(channel, "Swapped").toContain("Voting open");
    expect(cardsIn(channel, "Swapped")[0].text).not.toContain("[x](https");
    expect(cardsIn(channel, "Swapped")[0].buttons.filter(({ url }) => url)).toHaveLength(2);
    expect((await member.command(channel, "vote", { proposal: swapped, choice: "for" })).text).toContain(
      "Vote **For**",
    );

    await cardText(channel, "Custom").toContain("neither cast nor count");
    expect(labelsOf(cardsIn(channel, "Custom")[0])).toEqual([]);
    expect(
      (await member.command(channel, "proposal", { proposal: `snapshot.org/#/x.eth/proposal/${custom}` })).text,
    ).toContain("Custom");
  });
});

describe("exactly once", () => {
  it("takes a proposal and a vote that were signed days before they came, and a vote that changes", async () => {
    const { channel, member, propose, shown, id: space } = await stage.space();
    const id = propose({ title: "Late", created: hub.time() - 5 * DAY, end: hub.time() + DAY });
    vote(id, ALICE, 1, { reason: "First" });
    const thread = await threadNamed(channel, "Late");
    await stage.soon(() => reasonsIn(thread)).toEqual(["First"]);
    expect((await member.command(channel, "stats")).text).toContain("**1 vote** by 1 voter");

    vote(id, BOB, 1, { created: hub.time() - 4 * DAY, reason: "A Safe's" });
    vote(id, ALICE, 2, { reason: "Second" });
    await stage.soon(() => reasonsIn(thread).toSorted()).toEqual(["A Safe's", "Second"]);
    expect(allText(channel)).not.toContain("reorganised");
    expect(await shown(id)).toMatchObject({
      voteCount: 2,
      ballot: { options: [{ score: "7" }, { score: "12.5" }, { score: "0" }] },
    });
    expect((await shown(id)).tallyOverTime.at(-1).scores).toEqual(["7", "12.5", "0"]);
    expect((await stage.api(`daos/${space}/stats`)).turnout).toMatchObject([{ voters: 2 }]);
    expect(storyOf(channel)).toEqual(["Voting is open"]);
  });

  it("quotes no more than three of one voter's reasons", async () => {
    const { channel, propose, shown } = await stage.space();
    const id = propose({ title: "Fickle" });
    const thread = await threadNamed(channel, "Fickle");
    for (const reason of ["1", "2", "3", "4", "5"]) {
      vote(id, ALICE, 1, { reason });
      await stage.soon(() => shown(id, "/votes")).toMatchObject({ items: [{ reason }] });
      if (reason <= "3") await stage.soon(() => reasonsIn(thread)).toEqual([reason]);
    }
    vote(id, BOB, 1, { reason: "Last" });
    await stage.soon(() => reasonsIn(thread)).toEqual(["Last"]);
  });

  it("redraws a card and renames its thread after an edit", async () => {
    const { channel, propose } = await stage.space();
    const id = propose({ title: "Draft", start: hub.time() + DAY });
    await threadNamed(channel, "Draft");
    hub.edit(id, { title: "Edited", type: "single-choice", choices: ["Oak", "Ash"] });
    await cardText(channel).toContain("Edited");
    await stage.soon(() => allText(channel)).not.toContain("Draft");
    expect(labelsOf(cardsIn(channel)[0])).toEqual(["1. Oak", "2. Ash"]);
    expect(channel.messages()).toHaveLength(1);
  });

  it.each(["open", "closed"])("tells once of the deletion of one that is %s", async (state) => {
    const { channel, member, propose, shown } = await stage.space();
    const id = propose({ title: "Doomed", body: "Claim at https://evil.example", end: hub.time() + 60 });
    await cardText(channel).toContain("evil.example");
    if (state === "closed") close(id);
    await stage.soon(() => storyOf(channel).at(-1)).toContain(state === "closed" ? "Defeated" : "Voting is open");
    hub.remove(id);
    await cardText(channel).toContain("Deleted");
    await stage.polls(4);
    expect(notesIn(channel, "Deleted")).toHaveLength(1);
    expect(cardsIn(channel)[0]).toMatchObject({ buttons: [], text: expect.not.stringContaining("evil") });
    expect(await shown(id)).toMatchObject({ state: "cancelled", listing: { deleted: true } });
    expect((await member.command(channel, "vote", { proposal: id, choice: "1" })).text).toContain("has been deleted");
  });

  it("takes neither a few missing answers nor a replica that lags for a deletion", async () => {
    const { channel, propose, shown } = await stage.space();
    const before = structuredClone(hub.rows);
    const [kept, other] = [propose({ title: "Kept" }), propose({ title: "Other" })];
    await stage.soon(() => cardsIn(channel)).toHaveLength(2);

    hub.controls.replica = () => ({ ...hub.rows, proposals: before.proposals });
    await stage.polls(5);
    hub.controls.replica = undefined;
    hub.remove(other);
    await cardText(channel, "Other").toContain("Deleted");
    hub.controls.replica = () => before;
    await stage.polls(30);
    expect((await shown(kept)).state).toBe("active");
    expect(notesIn(channel, "Deleted")).toHaveLength(1);
  });

  it("does not bring a deleted proposal back for one stale answer", async () => {
    const { channel, propose } = await stage.space();
    const id = propose();
    await cardText(channel).toContain("Voting open");
    const before = structuredClone(hub.rows);
    hub.remove(id);
    await cardText(channel).toContain("Deleted");
    const { edits } = cardsIn(channel)[0];
    let stale = 0;
    hub.controls.replica = ({ body }) =>
      body.includes(id) && stale++ < 2 ? { ...before, messages: hub.rows.messages } : undefined;
    await stage.polls(6);
    expect([stale > 2, cardsIn(channel)[0].edits]).toEqual([true, edits]);
  });

  it("stores a reason that comes with weights for a thousand options", async () => {
    const { channel, propose } = await stage.space();
    const choices = Array.from({ length: 1000 }, (_, at) => `${at}`);
    const id = propose({ title: "Vast", type: "weighted", choices });
    vote(id, BOB, Object.fromEntries(choices.map((_, at) => [at + 1, Math.sqrt(at + 2)])), { reason: "All of them" });
    const thread = await threadNamed(channel, "Vast");
    await stage.soon(() => reasonsIn(thread)).toEqual(["All of them"]);
  });

  it("renames the forum post of one that is flagged, where there are no discussions", async () => {
    const { guild, channel, moderator, propose } = await stage.space();
    const forum = guild.createChannel("forum", { type: "forum" });
    await moderator.command(channel, "dao settings", { channel: forum, threads: false });
    const id = propose({ title: "Airdrop" });
    await threadNamed(forum, "Airdrop");
    hub.flag(id);
    await stage.soon(() => allText(forum)).not.toContain("Airdrop");
    hub.flag(id, { flagged: false });
    await stage.soon(() => forum.threads()[0].name).toContain("Airdrop");
  });

  it("keeps such a forum post's name up to date long after it was made, with one rename for each change", async () => {
    const { guild, channel, moderator, propose } = await stage.space();
    const forum = guild.createChannel("forum", { type: "forum" });
    await moderator.command(channel, "dao settings", { channel: forum, threads: false });
    const id = propose({ title: "Airdrop" });
    const post = await threadNamed(forum, "Airdrop");
    const renames = [];
    const stopWatching = stage.discord.onRequest(({ method, path, body }) => {
      if (method === "PATCH" && path === `/channels/${post.id}` && body.name) renames.push(body.name);
    });
    onTestFinished(stopWatching);
    hub.flag(id);
    await stage.soon(() => allText(forum)).not.toContain("Airdrop");
    // Within ten seconds discord.js's cache is swept of threads.
    await sleep(11_000);
    hub.flag(id, { flagged: false });
    await stage.soon(() => post.name).toContain("Airdrop");
    await restart(stage);
    vote(id, BOB, 1);
    await stage.soon(() => post.messages()[0].text).toContain("**For** 7 VOTE");
    expect(renames).toEqual([expect.stringContaining("Flagged"), expect.stringContaining("Airdrop")]);
  });

  it("waits for rows that lag behind the log, and never goes back to an older answer", async () => {
    const { channel, propose, shown } = await stage.space();
    const empty = structuredClone(hub.rows);
    hub.controls.replica = () => ({ ...empty, messages: hub.rows.messages });
    const id = propose({ end: hub.time() + 60 });
    vote(id, BOB, 2);
    const early = structuredClone(hub.rows);
    await stage.polls(4);
    hub.controls.replica = undefined;
    await stage.soon(() => shown(id)).toMatchObject({ voteCount: 1 });

    hub.advance(2);
    vote(id, BOB, 1);
    await cardText(channel).toContain("**For** 7 VOTE");
    hub.controls.replica = () => early;
    await stage.polls(4);
    expect((await shown(id)).ballot.options[0].score).toBe("7");
    expect((await shown(id, "/votes")).items).toMatchObject([{ choice: "for" }]);
  });

  it("finds a proposal and a vote whose messages it never saw", async () => {
    const { channel, propose, shown } = await stage.space();
    const id = propose({ title: "Untold" });
    hub.rows.messages.at(-1).type = "other";
    await cardText(channel).toContain("Untold");
    vote(id, BOB, 1);
    hub.rows.messages.at(-1).type = "other";
    await stage.soon(() => shown(id)).toMatchObject({ voteCount: 1 });
  });

  it("posts nothing of a flagged proposal until the flag is lifted", async () => {
    const { channel, moderator, propose } = await stage.space();
    const id = propose({ title: "Airdrop", flagged: true });
    propose({ title: "Honest" });
    await cardText(channel, "Honest").toContain("Voting open");
    expect((await moderator.command(channel, "announce", { proposal: id })).text).toContain("flagged");
    expect((await moderator.command(channel, "proposals")).text + allText(channel)).not.toContain("Airdrop");
    expect(cardsIn(channel)).toHaveLength(1);
    hub.flag(id, { flagged: false, byStaff: true });
    await cardText(channel, "Airdrop").toContain("Voting open");
  });

  it.each([true, false])(
    "takes the text and buttons from one that is flagged later (by staff: %s)",
    async (byStaff) => {
      const { channel, member, propose, shown } = await stage.space();
      const id = propose({
        title: "Airdrop now",
        body: "Airdrop here",
        type: "single-choice",
        choices: ["Airdrop", "No"],
        discussion: "https://airdrop.example/",
      });
      vote(id, BOB, 1, { reason: "Airdrop" });
      const thread = await threadNamed(channel, "Airdrop");
      await stage.soon(() => reasonsIn(thread)).toEqual(["Airdrop"]);
      hub.flag(id, { byStaff });
      await stage.soon(() => allText(channel)).not.toMatch(/airdrop/i);
      expect(cardsIn(channel)[0].buttons).toEqual([]);
      expect(JSON.stringify(await shown(id))).not.toMatch(/airdrop/i);
      expect((await member.command(channel, "vote", { proposal: id, choice: "1" })).text).toContain(
        "flagged as harmful",
      );
      close(id);
      await stage.soon(() => shown(id)).toMatchObject({ state: "closed" });
      expect(channel.messages()).toHaveLength(2);

      hub.flag(id, { flagged: false });
      await stage.soon(() => notesIn(channel, "Airdrop now")).toHaveLength(2);
      await stage.soon(() => reasonsIn(thread)).toEqual(["Airdrop"]);
    },
  );

  it("catches up after downtime, with one result for what it never saw open", async () => {
    const { channel, propose, shown } = await stage.space();
    const [first, doomed] = [propose({ title: "First" }), propose({ title: "Doomed" })];
    await stage.soon(() => storyOf(channel)).toHaveLength(2);
    await stage.stop();
    hub.remove(doomed);
    const unseen = propose({ title: "Unseen" });
    // More than is worth reading from the log.
    hub.vote(first, ...Array.from({ length: 6500 }, (_, at) => ({ voter: voterAt(at), choice: 1, vp: 1 })));
    vote(unseen, ALICE, 2);
    hub.advance(20 * DAY);
    await stage.start();

    await stage
      .soon(() => storyOf(channel).slice(2).toSorted())
      .toEqual(["Defeated by more votes Against than For", "Deleted", "Passed"]);
    await stage.soon(() => shown(first)).toMatchObject({ voteCount: 6500 });
    expect(cardsIn(channel)).toHaveLength(3);
  });

  it.each(["throttled", "down", "error"])("says so while the hub is %s, and then goes on", async (fault) => {
    const { channel, moderator, propose } = await stage.space();
    hub.controls.fault = () => fault;
    propose({ title: "Meanwhile" });
    await stage
      .soon(async () => (await (await fetch(`${stage.url}/readyz`)).json()).problems)
      .toEqual([expect.stringContaining("Snapshot's hub")]);
    expect((await moderator.command(channel, "dao check")).text).toContain("Snapshot's hub");
    hub.controls.fault = undefined;
    await cardText(channel).toContain("Meanwhile");
    await stage.soon(async () => (await fetch(`${stage.url}/readyz`)).status).toBe(200);
  });

  it("goes on following the others when the hub can no longer give one that is open", async () => {
    const { channel, propose } = await stage.space();
    const [broken, sound] = [propose({ title: "Broken" }), propose({ title: "Sound", end: hub.time() + 60 })];
    await stage.soon(() => cardsIn(channel)).toHaveLength(2);
    hub.proposalAt(broken).scores = [null];
    close(sound);
    await cardText(channel, "Sound").toContain("Defeated");
    hub.proposalAt(broken).scores = [5, 0, 0];
    hub.proposalAt(broken).scores_total = 5;
    await cardText(channel, "Broken").toContain("**For** 5 VOTE");
  });

  it("loads other proposals' votes while the hub gives no answer for one", async () => {
    const ids = [];
    hub.controls.fault = ({ body }) => (body.includes("votes(") && body.includes(ids[1]) ? "down" : undefined);
    const { shown } = await stage.space({}, (space) => {
      for (const age of [20, 10]) {
        ids.push(hub.propose(space, { created: hub.time() - age * DAY }));
        vote(ids.at(-1), BOB, 1);
        hub.countScores(ids.at(-1));
      }
    });
    await stage.soon(() => shown(ids[0])).toMatchObject({ voteCount: 1 });
  });

  it("takes one announced deletion for no more than one", async () => {
    const { channel, propose } = await stage.space();
    const before = structuredClone(hub.rows);
    const [, gone] = [propose({ title: "Kept" }), propose({ title: "Gone" })];
    await stage.soon(() => cardsIn(channel)).toHaveLength(2);
    hub.controls.replica = () => ({ ...hub.rows, proposals: before.proposals });
    hub.remove(gone);
    await stage.polls(6);
    hub.controls.replica = undefined;
    await cardText(channel, "Gone").toContain("Deleted");
    expect(notesIn(channel, "Kept")).toHaveLength(1);
  });

  it("goes on past a proposal that the hub cannot give", async () => {
    const { channel, propose } = await stage.space();
    const broken = propose({ title: null });
    propose({ title: "Sound" });
    await cardText(channel).toContain("Sound");
    hub.remove(broken);
  });
});
