import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { CHAINLESS_BLOCK } from "../../sandbox/snapshot/start-snapshot.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, cardsIn, labelsOf } from "../support/channel.ts";
import { signOnPage } from "../support/page.ts";
import { linkWallet, nextStep } from "../support/signing.ts";
import { expectOracleAccepts } from "../support/snapshot-hub.ts";
import { ALICE, BOB, CAROL, DAY, handIn, signThrough, startSpaceStage } from "../support/space-stage.ts";

const AT_BLOCK = { block: 5000 };
let stage, hub;

const proposalsIn = (space) => [...hub.rows.proposals.values()].filter((one) => one.space === space);

async function draft({ member, channel }, options = {}, words = {}, kind = "snapshot") {
  const form = await member.command(channel, `propose ${kind}`, options);
  return form.modal ? member.submit(form, { title: "Which tree?", text: "For the green.", ...words }) : form;
}

beforeAll(async () => {
  stage = await startSpaceStage();
  hub = stage.snapshot;
});
afterEach(async () => {
  hub.controls.fault = undefined;
  hub.controls.replica = undefined;
  expect(stage.complaints()).toEqual([]);
  await expectOracleAccepts(hub);
  hub.requests.length = 0;
});
afterAll(() => stage.close());

describe("proposing in a space", () => {
  it("previews a draft, submits it at the wallet's block, and posts its card", async () => {
    const space = await stage.space({ voting: { delay: 3600, period: 2 * DAY } });
    const preview = await draft(space, {
      choices: "Oak, old; Ash | Elm",
      type: "ranked-choice",
      discussion: "https://forum.example.org/t/7",
    });
    expect(preview.text).toContain("Oak, old · 2. Ash · 3. Elm");
    expect(preview.text).toContain("Opens 1 hour after it is signed, and lasts 2 days");

    expect(await signThrough(preview.link, ALICE, AT_BLOCK)).toMatchObject({ state: "confirmed" });
    const [made] = proposalsIn(space.id);
    expect(made).toMatchObject({
      ...{
        author: ALICE.address,
        title: "Which tree?",
        body: "For the green.",
        type: "ranked-choice",
        choices: ["Oak, old", "Ash", "Elm"],
      },
      ...{
        start: made.created + 3600,
        end: made.created + 3600 + 2 * DAY,
        snapshot: 4996,
        discussion: "https://forum.example.org/t/7",
      },
    });
    await cardSaying(space.channel, "Which tree?", "Voting opens soon");
    expect(await expectOracleAccepts(hub)).toBe(1);
    for (const { address } of [ALICE, BOB])
      expect((await nextStep(preview.link, address, AT_BLOCK)).state).toBe("confirmed");
  });

  it("takes /propose signal as For, Against and Abstain, and refuses what moves funds", async () => {
    const space = await stage.space();
    await signThrough((await draft(space, {}, {}, "signal")).link, BOB, AT_BLOCK);
    hub.advance(2);
    expect(labelsOf(await cardSaying(space.channel, "Which tree?", "Voting open"))).toEqual([
      "For",
      "Against",
      "Abstain",
    ]);
    expect((await draft(space, {}, {}, "transfer")).text).toContain("moves no funds");
  });

  it("makes one proposal, and offers no second, when the sequencer's reply is lost", async () => {
    const space = await stage.space();
    const { link } = await draft(space);
    hub.controls.fault = ({ service }) => (service === "sequencer" ? "lost" : undefined);
    // The hub lags as well, or Gavel would learn there that it arrived.
    const before = structuredClone(hub.rows);
    hub.controls.replica = () => before;
    const { again } = await handIn(link, ALICE, AT_BLOCK);
    await stage.polls(3);
    for (const { address } of [ALICE, BOB]) expect((await nextStep(link, address, AT_BLOCK)).state).toBe("waiting");
    hub.controls.fault = undefined;
    const sent = () => hub.requests.filter(({ service, status }) => service === "sequencer" && status !== 0);
    await stage.soon(sent).toHaveLength(1);
    hub.controls.replica = undefined;
    await stage.soon(again).toMatchObject({ state: "confirmed" });
    expect(proposalsIn(space.id)).toHaveLength(1);
  });

  it("asks the wallet for its block in a browser", async () => {
    const space = await stage.space();
    const browser = await launchBrowser();

    await signOnPage(
      browser,
      (await draft(space)).link,
      { privateKey: CAROL.privateKey, chainId: 1, startsOn: 10, block: CHAINLESS_BLOCK },
      "Submit the proposal",
      "Your proposal is submitted",
    ).finally(() => browser.close());
    expect(proposalsIn(space.id)).toMatchObject([{ snapshot: CHAINLESS_BLOCK - 4 }]);
  });

  it("falls back on the newest block that the hub knows, and says so, but never guesses one", async () => {
    const space = await stage.space({ network: "10" });
    const { link } = await draft(space);
    expect((await nextStep(link, ALICE.address, { chainId: 1, ...AT_BLOCK })).refusal).toContain(
      "Switch your wallet to Optimism",
    );
    hub.propose(hub.setSpace({ id: "neighbour.eth", network: "10" }).id, { snapshot: 777 });
    stage.wait(61_000);
    expect(await nextStep(link, ALICE.address)).toMatchObject({
      note: expect.stringContaining("counted at block 777"),
      typedData: { message: { snapshot: 777 } },
    });
  });

  it.each([
    [{ voting: { type: "approval" } }, { type: "weighted", choices: "a;b" }, "of one type, Approval"],
    [{ voting: { period: DAY } }, { duration: "2 days" }, "lasts 1 day"],
    [{}, { duration: "5" }, "has no unit"],
    [{}, { type: "approval" }, "at least two"],
    [{}, { type: "basic", choices: "a;b;c;d" }, "three at most"],
    [{}, { choices: "Oak; oak " }, "comes twice"],
    [{}, { choices: Array.from({ length: 21 }, (_, at) => at).join(";") }, "20 choices at most"],
    [{}, { discussion: "forum thread" }, "begins with"],
    [{ hibernated: true }, {}, "no proposal for a year"],
    [{ network: "250" }, {}, "only from a paying space"],
  ])("refuses before anyone signs: %o, %o", async (settings, options, words) => {
    const reply = await draft(await stage.space(settings), options);
    expect(reply).toMatchObject({ text: expect.stringContaining(words), link: undefined });
  });

  it("checks who may propose, the day's limit, and rules that change after the preview", async () => {
    const space = await stage.space({
      // As the hub gives it for an older space.
      validation: { name: "basic", params: { minScore: 10, strategies: [{ name: "erc20-balance-of", network: "1" }] } },
      members: [CAROL.address],
    });
    const { link, text } = await draft(space);
    const refusal = async ({ address }) => {
      stage.wait(5000);
      return (await nextStep(link, address, { chainId: 1, ...AT_BLOCK })).refusal;
    };
    expect(text).toContain("Proposing takes at least 10 VOTE");
    expect(await refusal(BOB)).toContain("this account has 7 VOTE");
    expect([await refusal(ALICE), await refusal(CAROL)]).toEqual([undefined, undefined]);

    hub.setSpace({ id: space.id, filters: { minScore: 0, onlyMembers: true } });
    expect(await refusal(ALICE)).toContain("Only the space's authors");
    for (let made = 0; made < 3; made++) space.propose();
    expect(await refusal(CAROL)).toContain("in a day or a month");
    hub.setSpace({ id: space.id, voting: { period: DAY } });
    expect(await refusal(CAROL)).toContain("changed how long voting lasts");
    expect(hub.requests.filter(({ service }) => service === "sequencer").filter(({ path }) => path === "/")).toEqual(
      [],
    );
  });
});

it("lets the author delete a proposal, and no other member", async () => {
  const { member, channel, propose, id: space } = await stage.space();
  const id = propose({ title: "Mine", author: ALICE.address });
  await cardSaying(channel, "Mine");
  await linkWallet(member, channel, BOB);
  const { link, text } = await member.command(channel, "cancel", { proposal: id });
  expect(text).toContain("Only its author");
  expect((await nextStep(link, BOB.address)).refusal).toContain("Only its author");

  const { again } = await handIn(link, ALICE);
  expect(proposalsIn(space)).toEqual([]);
  await stage.soon(again).toMatchObject({ state: "confirmed" });
  await stage.soon(() => cardsIn(channel)[0].text).toContain("Deleted");
});
