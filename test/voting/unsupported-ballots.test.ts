import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying, labelsOf, noteSaying } from "../support/channel.ts";
import { approvalOf, approveOptions, proposeWithModule } from "../support/governors/module-proposal.ts";
import { deployGovernor } from "../support/governors.ts";
import { startStage } from "../support/stage.ts";

let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

const pathOf = (dao, { id }) => `/daos/${dao.address}/proposals/${id}`;
const json = async (path, body) => {
  const post = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return (await fetch(`${stage.url}/api${path}`, post)).json();
};

describe("a module whose data Gavel cannot read", () => {
  let dao, proposal, channel, member;

  beforeAll(async () => {
    dao = await deployGovernor(stage.chain.url, "optimism");
    ({ channel, member } = await stage.server(dao.address));
    await dao.propose({ description: "# Ordinary" });
    const terms = approvalOf([{ label: "Ann" }, { label: "Ben" }, { label: "Cy" }], { top: 2 });
    proposal = await proposeWithModule(dao, "# Choose the council", { ...terms, data: `${terms.data}00` });
    await dao.openVoting(proposal);
    await approveOptions(dao, proposal, dao.voters[0], [0, 2]);
  });

  it("keeps its buttons on an ordinary proposal", async () => {
    expect(labelsOf(await cardSaying(channel, "Ordinary", "Voting open\n"))).toEqual(["For", "Against", "Abstain"]);
  });

  it("shows a module's proposal with no choices, and does not say that it does nothing", async () => {
    const card = await cardSaying(channel, "Choose the council", "Voting open\n");
    expect(labelsOf(card)).toEqual([]);
    expect(card.text).toContain("decided by a voting module");
    expect(card.text).toContain("It may move funds");
    expect(card.text).not.toMatch(/Nothing on chain|\bFor\b|Against/);
  });

  it("gives no link or transaction that would vote on it, by any way in", async () => {
    const refusal = expect.stringContaining("decided by a voting module");
    const { message } = await cardSaying(channel, "Choose the council").then((card) =>
      member.command(channel, "vote", { proposal: card.embeds[0].title.split(" ")[0], choice: "for" }),
    );
    expect(message).toMatchObject({ text: refusal, buttons: [] });
    for (const version of ["v1", "v2"]) {
      for (const route of ["vote", "vote-link"]) {
        expect((await json(`/${version}${pathOf(dao, proposal)}/${route}`, { choice: "for" })).error.message).toEqual(
          refusal,
        );
      }
    }
  });

  it("names no choice in the API or on its page", async () => {
    await expect
      .poll(() => json(`/v2${pathOf(dao, proposal)}`))
      .toMatchObject({
        voteCount: 1,
        tallyOverTime: [],
        ballot: { type: "unsupported", cause: "module", options: [] },
      });
    expect((await json(`/v2${pathOf(dao, proposal)}/votes`)).items).toMatchObject([{ choice: "other", label: null }]);

    const listed = async (choice) => (await json(`/v2${pathOf(dao, proposal)}/votes?choice=${choice}`)).items.length;
    expect([await listed("other"), await listed("for")]).toEqual([1, 0]);
    // The first version has no ballots, and goes on giving the governor's own figures.
    const { tally, tallyOverTime, quorumCounted } = await json(`/v1${pathOf(dao, proposal)}`);
    expect([tally.for, tallyOverTime.at(-1).for, quorumCounted]).toEqual(Array(3).fill(`${dao.weights[0]}`));

    const page = await browser.newPage({ viewport: PHONE });
    await page.goto(stage.url + pathOf(dao, proposal));
    for (const text of ["decided by a voting module", "It may move funds", "Other"])
      await page.getByText(text).first().waitFor();
    expect(await page.locator("form").count()).toBe(0);
  });

  it("tells its result, and does not offer to execute it", async () => {
    await dao.closeVoting(proposal);
    const { content } = await noteSaying(channel, "carried out on the DAO's own site");
    expect(content).toMatch(/Passed:\*\* #\w+ Choose the council\nIt is carried out/);
    expect(labelsOf(await cardSaying(channel, "Choose the council", "Passed"))).toEqual([]);
    expect((await member.command(channel, "execute", { proposal: `${proposal.id}` })).text).toContain(
      "which Gavel cannot run",
    );
  });
});

it("says of custom counting that Gavel cannot cast it, and not that there is no Abstain", async () => {
  const dao = await deployGovernor(stage.chain.url, "custom-counting");
  const { channel, member } = await stage.server(dao.address);
  const proposal = await dao.propose({ description: "# Rate it" });
  await dao.openVoting(proposal);

  const card = await cardSaying(channel, "Rate it", "Voting open\n");
  expect(labelsOf(card)).toEqual([]);
  expect(card.text).toContain("its own kinds of vote");
  const reply = await member.command(channel, "vote", { proposal: `${proposal.id}`, choice: "for" });
  expect(reply).toMatchObject({ link: undefined, text: expect.stringContaining("its own kinds of vote") });
});
