import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying, labelsOf, notesIn } from "../support/channel.ts";
import { signOnPage } from "../support/page.ts";
import { ask, linkWallet, nextStep } from "../support/signing.ts";
import { expectStatus, submit } from "../support/signing-page.ts";
import { expectOracleAccepts } from "../support/snapshot-hub.ts";
import { ALICE, BOB, handIn, POOR, signStep, signThrough, startSpaceStage } from "../support/space-stage.ts";
import { installWallet } from "../support/wallet.ts";

const TREES = ["Oak", "Ash", "Elm"];
let stage, hub, browser, page;

const choicesOn = (id) => hub.votesOn(id).map(({ choice }) => choice);
const sent = () => hub.requests.filter(({ service, path }) => service === "sequencer" && path === "/");
const press = (name) => page.getByRole("button", { name, exact: true }).tap();

async function openProposal(proposal = {}, settings = {}) {
  const space = await stage.space(settings);
  const id = space.propose({ title: "Which?", ...proposal });
  const card = await cardSaying(space.channel, "Which?", "Voting open");
  const vote = (choice, more = {}) => space.member.command(space.channel, "vote", { proposal: id, choice, ...more });
  return { ...space, space: space.id, id, card, vote };
}

async function signOnPhone(label) {
  await submit(page, "Connect wallet");
  await expect.poll(() => page.locator("button[type=submit]").textContent()).toBe(label);
  expect(await page.getByText("Pay the gas").count()).toBe(0);
  await submit(page, label);
  await expectStatus(page, "You voted");
}

async function expectFitsPhone() {
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    expect(await accessibilityViolations(page)).toEqual([]);
  }
}

beforeAll(async () => {
  [stage, browser] = await Promise.all([startSpaceStage(), launchBrowser()]);
  hub = stage.snapshot;
  page = await (await browser.newContext({ viewport: PHONE, hasTouch: true })).newPage();
  // On a chain that is not the space's, and that has no node.
  await installWallet(page, { privateKey: ALICE.privateKey, chainId: 8453 });
});
afterEach(async () => {
  hub.controls.fault = undefined;
  hub.controls.replica = undefined;
  expect(stage.complaints()).toEqual([]);
  await expectOracleAccepts(hub);
  hub.requests.length = 0;
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

describe("a member on a phone casts a vote, changes it, and sees the result", () => {
  const fillings = {
    approval: [
      async () => {
        await page.getByLabel("Elm").tap();
        await page.getByLabel("Oak").tap();
      },
      [1, 3],
      "2",
      [2],
    ],
    "ranked-choice": [
      async () => {
        for (const name of ["Elm", "Ash", "Oak", "Move Oak up"]) await press(name);
      },
      [3, 1, 2],
      "ash, #3, 1",
      [2, 3, 1],
    ],
    weighted: [
      async () => {
        for (const name of ["More for Oak", "More for Oak", "More for Elm"]) await press(name);
      },
      { 1: 2, 3: 1 },
      "2:3, Oak: 1",
      { 1: 1, 2: 3 },
    ],
  };

  it.each([
    ["basic", ["For", "Against", "Abstain"], "Against", "Vote Against", "1", "Vote For", "Passed"],
    ["single-choice", TREES, "2. Ash", "Vote Ash", "oak", "Vote Oak", "Winner: Oak"],
  ])("%s", async (type, choices, button, first, typed, second, result) => {
    const { id, card, member, channel, vote } = await openProposal({ type, choices });
    await page.goto((await member.click(card, button)).link);
    await signOnPhone(first);
    expect(choicesOn(id)).toEqual([2]);
    await page.goto((await vote(typed, { reason: "On reflection" })).link);
    await signOnPhone(second);
    expect(hub.votesOn(id)).toMatchObject([{ choice: 1, reason: "On reflection", vp: 12.5 }]);
    hub.advance(4 * 86_400);
    await stage.soon(() => notesIn(channel).at(-1).text).toContain(result);
  });

  it.each([
    ["approval", ...fillings.approval],
    ["ranked-choice", ...fillings["ranked-choice"]],
    ["copeland", ...fillings["ranked-choice"]],
    ["weighted", ...fillings.weighted],
    ["quadratic", ...fillings.weighted],
  ])("%s", async (type, fill, first, typed, second) => {
    const { id, card, member, channel, vote, space } = await openProposal({ type, choices: TREES });
    expect(labelsOf(card)).toEqual(["Vote"]);
    await page.goto((await member.click(card, "Vote")).link);
    await fill();
    await page.getByLabel("Reason").fill("Because");
    await expectFitsPhone();
    await press("Continue");
    await signOnPhone("Vote");
    expect(hub.votesOn(id)).toMatchObject([{ choice: first, reason: "Because" }]);

    await page.goto((await vote(typed)).link);
    await signOnPhone("Vote");
    expect(choicesOn(id)).toEqual([second]);
    hub.advance(4 * 86_400);
    await stage.soon(() => notesIn(channel).at(-1).text).toContain("Winner: Ash");
    await page.goto(`${stage.url}/daos/${space}/proposals/${id}`);
    await page.getByText("Winner: Ash").waitFor();
    await expectFitsPhone();
  });
});

describe("the ballot page", () => {
  it("ranks by keyboard alone, says what is lacking, and keeps the ballot through Back", async () => {
    const { card, member } = await openProposal({ type: "ranked-choice", choices: TREES });
    await page.goto((await member.click(card, "Vote")).link);
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await page.getByRole("button", { name: "Oak" }).focus();
    await keys("Tab", "Enter");
    await press("Continue");
    await expectStatus(page, "2 to go");
    await page.getByRole("button", { name: "Oak" }).focus();
    await keys("Enter", "Enter", "Shift+Tab", "Enter", "Enter", "Enter");
    await press("Continue");
    await page.getByText("(1) Elm, (2) Ash, (3) Oak").waitFor();
    await page.goBack();
    await expect.poll(() => page.locator("ol bdi").allTextContents()).toEqual(["Elm", "Ash", "Oak"]);
  });

  it("weighs by keyboard, from the dashboard, and guesses at no weight", async () => {
    const { id, space } = await openProposal({ type: "weighted", choices: TREES });
    await page.goto(`${stage.url}/daos/${space}/proposals/${id}`);
    await press("Fill in your ballot");
    await page.getByLabel("Weight of Oak").fill("1,5");
    await page.keyboard.press("Enter");
    await expectStatus(page, "whole number");
    await page.getByLabel("Weight of Oak").fill("3");
    for (const key of ["Tab", "ArrowUp", "ArrowUp", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await page.getByText("75% Oak, 25% Ash").waitFor();
  });

  it("searches hundreds of options, as /vote does", async () => {
    const choices = Array.from({ length: 600 }, (_, at) => `Candidate ${at + 1}${at === 411 ? " Zoë" : ""}`);
    const { id, card, member, channel } = await openProposal({ type: "single-choice", choices });
    expect(await member.autocomplete(channel, "vote", "choice", { proposal: id, choice: "zoë" })).toEqual([
      { name: "412. Candidate 412 Zoë", value: "#412" },
    ]);
    expect(card.text).toContain("**Candidate 10**\n…and 590 more");
    expect((await member.select(card, "7")).text).toContain("Vote **Candidate 7**");
    await page.goto((await member.click(card, "Search all 600 options")).link);
    await page.getByLabel("Search").fill("ZOË");
    await page.getByRole("radio").tap();
    await expectFitsPhone();
    await press("Continue");
    await signOnPhone("Vote Candidate 412 Zoë");
    expect(choicesOn(id)).toEqual([412]);
  });

  it("takes no choice that is not on the ballot, and none once voting has closed", async () => {
    const { card, member } = await openProposal({ type: "approval", choices: TREES });
    const { link } = await member.click(card, "Vote");
    expect((await ask(link, "ballot", { choice: "1,9", reason: "" })).error.message).toContain(
      "options that you approve",
    );
    hub.advance(4 * 86_400);
    await stage
      .soon(async () => (await ask(link, "ballot", { choice: "1", reason: "" })).error?.message)
      .toContain("is closed");
  });
});

describe("before anyone signs", () => {
  it("explains a power of zero, and one that is too small", async () => {
    const { id, space, vote, member, channel } = await openProposal(
      {},
      {
        strategies: [{ name: "erc20-votes", network: "1" }],
        voteValidation: { name: "basic", params: { minScore: 10 } },
      },
    );
    await linkWallet(member, channel, POOR);
    const { text, link } = await vote("for");
    expect(text).toMatch(/no voting power at block 1,000.*erc20-votes on Ethereum.*delegated/);
    expect((await nextStep(link, BOB.address)).refusal).toContain(
      "Voting here takes 10 VOTE, and this account has 7 VOTE",
    );

    hub.setSpace({ id: space, powers: { [POOR.address]: 50 } });
    await stage
      .soon(async () => (await nextStep(link, POOR.address)).refusal)
      .toContain("Your 50 VOTE of voting power came after block 1,000");
    expect(choicesOn(id)).toEqual([]);
  });

  it("refuses a proposal that the hub no longer shows", async () => {
    const { id, vote } = await openProposal();
    const { link } = await vote("for");
    hub.remove(id);
    stage.wait(5000);
    expect((await nextStep(link, ALICE.address)).refusal).toContain("deleted");
  });

  it("suggests the next option of a list, after the list as it was typed", async () => {
    const { id, member, channel } = await openProposal({ type: "ranked-choice", choices: TREES });
    const values = async (choice) =>
      (await member.autocomplete(channel, "vote", "choice", { proposal: id, choice })).map(({ value }) => value);
    expect(await values("3")).toEqual(["3", "3, #1", "3, #2"]);
    expect(await values("3, as")).toEqual(["3, #2"]);
  });
});

describe("a signed vote", () => {
  it("confirms each change once, by page and by DM, even back to an earlier choice", async () => {
    const { id, vote, member, channel } = await openProposal();
    await linkWallet(member, channel, ALICE);
    await member.command(channel, "remind");
    const links = [];
    for (const [at, choice] of ["For", "Against", "For", "For"].entries()) {
      const { link, text } = await vote(choice);
      expect(text.includes("replaces its earlier vote")).toBe(at > 0);
      expect(await signThrough(link, ALICE)).toMatchObject({
        state: "confirmed",
        message: expect.stringContaining(`You voted ${choice}`),
      });
      await expect.poll(() => member.dm().messages()[at]?.text).toContain(`voted **${choice}**`);
      links.push(link);
    }
    expect(sent()).toHaveLength(4);
    expect(member.dm().messages()).toHaveLength(4);
    expect(await nextStep(links[0], ALICE.address)).toMatchObject({
      title: "Already done",
      message: expect.stringContaining("a later one has replaced it"),
    });
    expect((await member.command(channel, "me")).text).toContain("Nothing is waiting for your vote");
    expect(choicesOn(id)).toEqual([1]);
  });

  it("takes a reason from its form, with weights", async () => {
    const { id, vote, member } = await openProposal({ type: "weighted", choices: TREES });
    const form = await member.click(await vote("1:2 3:1"), "Add a reason");
    await signThrough((await member.submit(form, { reason: "Mostly oak" })).link, BOB);
    expect(hub.votesOn(id)).toMatchObject([{ choice: { 1: 2, 3: 1 }, reason: "Mostly oak" }]);
  });

  it.each(["lost", "down", "throttled", { refusal: "failed to check voting power" }])(
    "gets there after a restart, with the page closed, when the sequencer is %o",
    async (fault) => {
      const { id, vote } = await openProposal();
      hub.controls.fault = ({ service }) => (service === "sequencer" ? fault : undefined);
      const before = structuredClone(hub.rows);
      hub.controls.replica = () => before;
      const { first, again } = await handIn((await vote("for")).link, ALICE);
      expect(first).toMatchObject({ state: "waiting", message: expect.stringContaining("keeps trying") });
      await stage.stop();
      hub.controls.fault = undefined;
      hub.controls.replica = undefined;
      await stage.start();
      await stage.soon(() => choicesOn(id)).toEqual([1]);
      await expect.poll(again).toMatchObject({ state: "confirmed" });
      expect(hub.rows.messages.filter((one) => one.id === hub.votesOn(id)[0].id)).toHaveLength(1);
    },
  );

  it("names the wallet's chain for a wallet that signs nothing else, and for no other", async () => {
    const { vote } = await openProposal();
    const { link } = await vote("for");
    expect((await nextStep(link, ALICE.address)).typedData.domain).toEqual({ name: "snapshot", version: "0.1.4" });
    await signOnPage(
      browser,
      link,
      { privateKey: BOB.privateKey, chainId: 56, name: "Trust Wallet" },
      "Vote For",
      "You voted For",
    );
    expect(JSON.parse(sent()[0].body).data.domain.chainId).toBe(56);
  });

  it("is not passed on from a key that has no power", async () => {
    const { vote } = await openProposal();
    const { link } = await vote("for");
    const { ticket, typedData } = await nextStep(link, ALICE.address);
    typedData.message.from = POOR.address;
    const attempt = { account: POOR.address, ticket, signature: await signStep(POOR, { typedData }) };
    expect((await ask(link, "progress", attempt)).error.message).toContain("no voting power");
    expect(sent()).toEqual([]);
  });

  it("is sent once from two tabs", async () => {
    const { vote } = await openProposal();
    const { link } = await vote("for");
    const early = await nextStep(link, ALICE.address);
    hub.advance(5);
    await stage.polls(2);
    const late = await nextStep(link, ALICE.address);
    const hand = async (step) =>
      ask(link, "progress", { account: ALICE.address, ticket: step.ticket, signature: await signStep(ALICE, step) });
    await hand(early);
    await expect.poll(() => hand(late)).toMatchObject({ state: "confirmed" });
    expect(sent()).toHaveLength(1);
  });

  it("is refused in plain words, and can then be signed again", async () => {
    const { id, vote } = await openProposal({}, { voteValidation: { name: "passport-gated", params: {} } });
    const { link } = await vote("for");
    expect(await signThrough(link, ALICE)).toEqual({
      state: "refused",
      message: expect.stringContaining("conditions for voting"),
    });
    const step = await nextStep(link, ALICE.address);
    const forged = { account: ALICE.address, ticket: step.ticket, signature: await signStep(BOB, step) };
    await stage
      .soon(async () => (await ask(link, "progress", forged)).error?.message)
      .toContain("did not accept the signature");

    hub.proposalAt(id).validation = { name: "any", params: {} };
    expect((await signThrough(link, ALICE)).state).toBe("confirmed");
  });

  it("does not count when it comes after the close", async () => {
    const { id, vote } = await openProposal();
    const { link } = await vote("for");
    const step = await nextStep(link, ALICE.address);
    hub.advance(4 * 86_400);
    const attempt = { account: ALICE.address, ticket: step.ticket, signature: await signStep(ALICE, step) };
    expect((await ask(link, "progress", attempt)).error.message).toContain("Voting was not open");
    expect(choicesOn(id)).toEqual([]);
  });
});
