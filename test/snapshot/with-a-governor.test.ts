import { TypedDataEncoder } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying, cardsIn, labelsOf } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { deploySafe } from "../support/safe.ts";
import { ask, carryOut, nextStep } from "../support/signing.ts";
import { QUICK_PACE } from "../support/snapshot-hub.ts";
import { ALICE, DAY, POWERS, signThrough, withSpaces } from "../support/space-stage.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";

const SPACE = "paired.eth";
let stage, hub, dao, safe, channel, moderator, member;

beforeAll(async () => {
  stage = withSpaces(stageIn(await startSurroundings(), { hubPace: QUICK_PACE }));
  hub = stage.snapshot;
  await stage.start();
  dao = await deployGovernor(stage.chain.url, "oz4");
  safe = await deploySafe(localAccount(0).connect(localProvider(stage.chain.url)), [1, 2, 3].map(localAccount));
  hub.setSpace({ id: SPACE, name: "Checks", network: "31337", turbo: true, powers: { ...POWERS, [safe.address]: 40 } });
  ({ channel, moderator, member } = await stage.server(dao.address));
  const reply = await moderator.command(channel, "dao add-space", { space: SPACE, channel, dao: dao.address });
  expect(reply.text).toContain("It holds the temperature checks of");
});
afterEach(() => expect(stage.complaints()).toEqual([]));
afterAll(() => stage.close());

describe("a Safe", () => {
  async function offered(title) {
    const id = hub.propose(SPACE, { title });
    const { link } = await member.click(await cardSaying(channel, title, "Voting open"), "Against");
    const { ticket, typedData } = await nextStep(link, safe.address);
    const digest = TypedDataEncoder.hash(typedData.domain, { Vote: typedData.types.Vote }, typedData.message);
    return { id, digest, hand: (signature) => ask(link, "progress", { account: safe.address, ticket, signature }) };
  }

  it("votes with its owners' signatures, days after it was asked, but not with too few", async () => {
    const { id, digest, hand } = await offered("Signed by owners");
    expect((await hand(await safe.signDigest(digest, [ALICE]))).error.message).toContain(
      "did not accept the signature",
    );
    hub.advance(2 * DAY);
    stage.wait(2 * DAY * 1000);
    const signature = await safe.signDigest(digest);
    // As when Snapshot's own node fails it.
    let faults = 0;
    hub.controls.fault = ({ service }) =>
      service === "sequencer" && faults++ < 3 ? { refusal: "signature validation failed" } : undefined;
    await stage
      .soon(() => hand(signature))
      .toMatchObject({ state: "confirmed", message: expect.stringContaining("with 40 VOTE") });
    expect(hub.votesOn(id)).toMatchObject([{ choice: 2 }]);
  });

  it("votes by approving on its chain, with the page closed", async () => {
    const { id, digest, hand } = await offered("Approved on chain");
    expect(await hand("0x")).toMatchObject({ state: "waiting", message: expect.stringContaining("owners to approve") });
    await stage.polls(3);
    expect(hub.votesOn(id)).toEqual([]);
    await safe.approveDigest(digest);
    await stage.soon(() => cardsIn(channel, "Approved on chain")[0].text).toContain("**Against** 40 VOTE");
  });
});

describe("a DAO that votes in two stages", () => {
  const BODY = `${"A first paragraph. ".repeat(150).trim()}\n\n${"A second one. ".repeat(150).trim()}`;
  let check, binding;

  it("still means the governor where no DAO is named, and the space for a Snapshot vote", async () => {
    expect((await member.command(channel, "treasury")).text).not.toContain("Say which");
    const form = await member.command(channel, "propose snapshot", { discussion: "https://forum.example.org/t/9" });
    await signThrough((await member.submit(form, { title: "Build a press?", text: "Soon to be longer." })).link, ALICE);
    check = [...hub.rows.proposals.values()].at(-1);
    expect(check.snapshot).toBe((await localProvider(stage.chain.url).getBlockNumber()) - 4);
  });

  it("offers to start a binding proposal from a check that has passed, with all of its text", async () => {
    hub.edit(check.id, { body: BODY });
    hub.vote(check.id, { voter: ALICE.address, choice: 1 });
    hub.advance(4 * DAY);
    await stage.soon(() => labelsOf(cardsIn(channel, "Build a press?")[0])).toEqual(["Propose on chain"]);
    expect(labelsOf(cardsIn(channel, "Signed by owners")[0])).toEqual([]);

    const kinds = await member.click(cardsIn(channel, "Build a press?")[0], "Propose on chain");
    const preview = await member.submit(await member.click(kinds, "Nothing: a signal"), {});
    expect((await carryOut(preview.link, dao.voters[0], stage.chain.url)).state).toBe("confirmed");
    await stage.soon(() => cardsIn(channel, "Build a press?")).toHaveLength(2);
    const [{ id }] = (await stage.api(`daos/${dao.address}/proposals`)).items;
    binding = await stage.api(`daos/${dao.address}/proposals/${id}`);
    expect(binding.description).toContain(
      `# Build a press?\n\n${BODY}\n\nTemperature check: https://snapshot.box/#/s:${SPACE}/proposal/${check.id}`,
    );
  });

  it("links the check, its forum thread and the proposal to each other", async () => {
    const cards = () => cardsIn(channel, "Build a press?");
    await stage
      .soon(() => cards()[1]?.text)
      .toContain(`${cards()[0].id}>) Build a press? · Passed · [Discussion](<https://forum.example.org/t/9>)`);
    await stage.soon(() => cards()[0].text).toContain(`Cited on chain by\n[${binding.label}](<`);
    expect(binding.cites).toMatchObject([{ id: check.id, discussion: "https://forum.example.org/t/9" }]);

    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ viewport: PHONE });
      await page.goto(`${stage.url}/daos/${dao.address}`);
      await page
        .locator("section", { hasText: "Temperature checks" })
        .getByRole("link", { name: "Build a press?" })
        .click();
      await page.getByText("Cited on chain by").waitFor();
      expect(await accessibilityViolations(page)).toEqual([]);
    } finally {
      await browser.close();
    }
  });

  it("lets no other server pair the governor on the shared dashboard", async () => {
    const other = await stage.server(dao.address);
    hub.setSpace({ id: "impostor.eth" });
    await other.moderator.command(other.channel, "dao add-space", {
      space: "impostor.eth",
      channel: other.channel,
      dao: dao.address,
    });
    expect((await stage.api(`daos/${dao.address}`)).pairedWith).toBeNull();
    expect((await member.command(channel, "proposal", { proposal: binding.id })).text).toContain(
      "Cites a temperature check",
    );
    expect(
      (
        await other.moderator.command(other.channel, "dao add-space", {
          space: SPACE,
          channel: other.channel,
          dao: "impostor",
        })
      ).text,
    ).toContain("no governor by that name");
  });

  it("keeps the space when the governor goes, without the button", async () => {
    expect((await moderator.command(channel, "dao remove")).text).toContain(
      "**Checks**, which was paired with it, is still followed",
    );
    await stage.soon(() => labelsOf(cardsIn(channel, "Build a press?")[0])).toEqual([]);
  });
});
