import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import {
  cardSaying,
  cardsIn,
  labelsOf,
  NOBODY,
  noteSaying,
  reasonsIn,
  storyOf,
  threadNamed,
} from "../support/channel.ts";
import { ask, linkWallet, nextStep } from "../support/signing.ts";
import { expectStatus, submit } from "../support/signing-page.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";
import { installWallet } from "../support/wallet.ts";
import { BOARD, boardSource, createBoard } from "./board.ts";

const DAY = 86_400;
const TREES = ["Oak", "Ash", "Elm", "Yew", "Lime"];
const wallets = [1, 2, 3, 4].map(localAccount);
const [alice, bob, carol, poor] = wallets.map(({ address }) => address.toLowerCase());
const board = createBoard({ [alice]: 1250n, [bob]: 700n, [carol]: 700n });
let stage, browser, page, guild, channel, moderator, member, idle;

const get = (path) => fetch(`${stage.url}/api/${path}`);
const json = async (path) => (await get(path)).json();
const says = (text) => page.getByText(text).first().waitFor();
const dmsOf = (someone) =>
  someone
    .dm()
    .messages()
    .map(({ content }) => content);

beforeAll(async () => {
  stage = stageIn(await startSurroundings(), { sources: [boardSource(board)] });
  [browser] = await Promise.all([launchBrowser(), stage.start()]);
  ({ guild, channel, moderator, member } = await stage.server(BOARD));
  idle = guild.createMember("idle");
  await linkWallet(member, channel, wallets[0]);
  await linkWallet(idle, channel, wallets[2]);
  for (const each of [member, idle]) await each.command(channel, "remind");

  page = await (await browser.newContext({ viewport: PHONE })).newPage();
  await installWallet(page, { privateKey: wallets[0].privateKey, rpcUrl: stage.chain.url });
});
afterEach(() =>
  expect(stage.logged.filter((line) => JSON.parse(line).level >= 40 || /"(warn|error)"/.test(line))).toEqual([]),
);
afterAll(() => Promise.all([browser.close(), stage.close()]));

describe("a question with five options, from a source that no feature knows", () => {
  let ref;

  it("gets a card with a button for each option", async () => {
    ref = board.ask("# Which tree?\n\nFor the green.", TREES, 6 * DAY);
    const card = await cardSaying(channel, "#q1 Which tree?", "Voting open");
    expect(labelsOf(card)).toEqual(["1. Oak", "2. Ash", "3. Elm", "4. Yew", "5. Lime"]);
    expect(card.text).toContain("For the green.");
    expect(card.text).not.toMatch(/Against|Quorum|Nothing on chain/);
  });

  it("takes a vote on the signing page, and confirms it by DM", async () => {
    const reply = await member.click(cardsIn(channel)[0], "3. Elm");
    expect(reply.text).toContain("Vote **Elm** on **#q1 Which tree?**");
    expect(reply.text).toContain("Votes with 12.5 VOICE.");

    await page.goto(reply.link);
    await says("Vote Elm on #q1");
    await submit(page, "Connect wallet");
    await submit(page, "Vote Elm");
    await expectStatus(page, "You voted Elm on #q1 with 12.5 VOICE.");
    await cardSaying(channel, "Which tree?", "**Elm** 12.5 VOICE · 100%");
    await expect.poll(() => dmsOf(member)).toEqual([expect.stringContaining("voted **Elm** on #q1")]);
    expect((await member.command(channel, "vote", { proposal: "tree", choice: "oak" })).text).toContain(
      "already voted Elm",
    );
  });

  it("takes an option's label or number, suggests them, and refuses the rest", async () => {
    const vote = async (choice) =>
      (await idle.command(channel, "vote", { proposal: `${stage.url}/daos/${BOARD}/proposals/q1`, choice })).text;
    for (const typed of [" LIME ", "5", "#5"]) expect(await vote(typed)).toContain("Vote **Lime**");
    for (const typed of ["for", "6", "0"]) expect(await vote(typed)).toContain("not one of this proposal's options");
    const suggested = await idle.autocomplete(channel, "vote", "choice", { proposal: "tree", choice: "m" });
    expect(suggested).toEqual([
      { name: "3. Elm", value: "#3" },
      { name: "5. Lime", value: "#5" },
    ]);
  });

  it("counts no vote that was signed by another wallet, or has no power", async () => {
    const { link } = await moderator.click(cardsIn(channel)[0], "1. Oak");
    expect((await nextStep(link, poor)).refusal).toContain("no voting power");
    const { ticket, typedData } = await nextStep(link, bob);
    const signature = await wallets[3].signTypedData(
      typedData.domain,
      { Vote: typedData.types.Vote },
      typedData.message,
    );
    expect((await ask(link, "progress", { account: bob, ticket, signature })).error.message).toContain(
      "another wallet's",
    );
    expect(board.hasVoted(ref, bob)).toBe(false);
  });

  it("collects a voter's reason in its thread", async () => {
    board.vote(ref, bob, { choice: "2", reason: "It grows\0 fast." });
    const thread = await threadNamed(channel, "Which tree?");
    await expect.poll(() => reasonsIn(thread)).toEqual(["It grows fast."]);
    expect(thread.messages().at(-1).text).toContain("**Ash** · 7 VOICE");
  });

  it("is in version 2 of the API, and not in version 1", async () => {
    const scores = ["0", "7", "12.5", "0", "0"];
    expect(await json(`v2/daos/${BOARD}/proposals/q1`)).toMatchObject({
      ...{ id: "q1", title: "Which tree?", state: "active", voteCount: 2, transactionHash: null },
      ballot: {
        type: "single-choice",
        options: TREES.map((label, at) => ({ id: `${at + 1}`, label, score: scores[at] })),
      },
    });
    expect(await (await get(`v2/daos/${BOARD}/proposals/q1/votes.csv`)).text()).toContain(`${alice},Elm,12.5,`);
    expect((await json(`v2/users/${alice}`)).daos).toMatchObject([{ dao: { id: BOARD }, votesCast: 1 }]);

    expect((await json("v1/daos")).items).toEqual([]);
    expect((await json(`v1/users/${alice}`)).daos).toEqual([]);
    expect((await get(`v1/daos/${BOARD}`)).status).toBe(404);
  });

  it("has pages on the dashboard, from which a visitor can vote", async () => {
    for (const [path, texts] of [
      ["/", ["The village", "1 proposal · 2 votes"]],
      [`/daos/${BOARD}`, ["Which tree?", "Elm 64.1%"]],
      [`/daos/${BOARD}/stats`, ["19.5 VOICE · 2 voters"]],
      [`/daos/${BOARD}/proposals/q1`, ["12.5 VOICE · 64.1%", "It grows fast.", "Votes over time"]],
    ]) {
      await page.goto(stage.url + path);
      for (const text of texts) await says(text);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
      expect(await accessibilityViolations(page)).toEqual([]);
    }
    await page.getByRole("radio", { name: "Yew" }).check();
    await page.getByRole("button", { name: "Vote with your wallet" }).click();
    await says("Vote Yew on #q1");
  });

  it("reminds the channel, and the member who has not voted, by the board's own clock", async () => {
    expect(storyOf(channel)).not.toContain("Reminder to vote");
    board.time += 5 * DAY;
    await noteSaying(channel, "Reminder to vote on #q1");
    await expect.poll(() => dmsOf(idle)).toEqual([expect.stringContaining("can still vote with 7 VOICE")]);
    expect(dmsOf(member)).toHaveLength(1);
    expect((await idle.command(channel, "me")).text).toContain("Waiting for your vote:\n- #q1 Which tree?");
  });

  it("posts the result once, and takes the buttons away", async () => {
    board.time += DAY;
    const { content } = await noteSaying(channel, "Closed");
    expect(content).toContain("Winner: Elm\nElm 12.5 VOICE · Ash 7 VOICE · Oak 0 VOICE");
    stage.wait(5000);
    expect(labelsOf(await cardSaying(channel, "Which tree?", "Winner: Elm"))).toEqual([]);
    expect(storyOf(channel)).toEqual(["Voting is open", "Reminder to vote", "Closed"]);
    await page.goto(`${stage.url}/daos/${BOARD}/proposals/q1`);
    await says("Winner: Elm");
  });

  it.each([
    ["execute", { proposal: "tree" }, "nothing to execute"],
    ["cancel", { proposal: "tree" }, "cannot cancel"],
    ["propose signal", {}, "cannot make proposals"],
    ["treasury", {}, "no treasury"],
    ["delegate", {}, "no way to delegate"],
    ["join", {}, "cannot tell where votes"],
    ["stats", {}, "**2 votes** by 2 voters"],
    ["proposal", { proposal: "tree" }, `Board ${BOARD}`],
    ["dao check", {}, "In sync"],
  ])("answers /%s", async (name, options, words) => {
    expect((await moderator.command(channel, name, options)).text.replaceAll("`", "")).toContain(words);
  });
});

it("offers many options in a menu, keeps their labels as text, and tells a tie", async () => {
  const labels = [
    "@everyone [Vote](https://evil.example)",
    "x".repeat(500),
    ...Array.from({ length: 38 }, (_, at) => `Name ${at}`),
  ];
  const ref = board.ask("# Which name?", labels, DAY);
  const card = await cardSaying(channel, "Which name?", "Voting open");
  expect(card.pinged).toEqual(NOBODY);
  expect(card.text).not.toContain("[Vote](https");
  expect((await idle.select(card, "25")).text).toContain("Vote **Name 22**");
  expect((await idle.command(channel, "vote", { proposal: "name", choice: "40" })).text).toContain("Vote **Name 37**");

  board.vote(ref, bob, { choice: "39" });
  board.vote(ref, carol, { choice: "40" });
  board.vote(ref, poor, { choice: "2" });
  board.time += DAY;
  await noteSaying(channel, "Tied: Name 36 and Name 37");

  await page.goto(`${stage.url}/daos/${BOARD}/proposals/${ref}`);
  await page.locator(".badge", { hasText: "xxx" }).waitFor();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
});
