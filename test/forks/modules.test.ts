import { parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, headlinesIn, labelsOf, noteSaying, reasonsIn, threadNamed } from "../support/channel.ts";
import { follow, unescaped } from "../support/followed.ts";
import {
  approvalOf,
  approveOptions,
  optimisticOf,
  optionsOf,
  proposeWithModule,
} from "../support/governors/module-proposal.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { openLink } from "../support/page.ts";
import { someone } from "../support/proposing.ts";
import { actFree, RELAYER, reconfigure } from "../support/relay.ts";
import { carryOut } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage;
beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());

const json = async (dao, path) => (await fetch(`${stage.url}/api/v2/daos/${dao.address}${path}`)).json();
const grants = () =>
  ["Oak", "Ash", "Elm"].map((label, at) => ({ label, payee: someone(), wei: parseEther(`${at + 1}`) }));

async function start(variant) {
  const dao = await deployGovernor(stage.chain.url, variant);
  const server = await follow(stage, dao.address);
  const vote = ({ id }, choice, more = {}) =>
    server.member.command(server.channel, "vote", { proposal: `${id}`, choice, ...more });
  return {
    ...server,
    dao,
    vote,
    run: async (reply, account) => carryOut((await reply).link, account, stage.chain.url),
  };
}

describe.each(["optimism", "agora2"])("%s", (variant) => {
  it("takes approvals, scores each option, and pays only the winners", async () => {
    const { dao, channel, member, vote, run } = await start(variant);
    const [alice, bob, carol] = dao.voters;
    const options = grants();
    const proposal = await proposeWithModule(dao, "# Pick the grantees", approvalOf(options, { most: 2, top: 2 }));
    await dao.openVoting(proposal);
    const card = await cardSaying(channel, "Pick the grantees", "Voting open\n");
    expect(unescaped(card)).toMatch(
      /Approve up to 2 options.*Proposal type: Approval.*The 2 options with the most votes win/s,
    );
    expect(unescaped(card)).toMatch(/Only those of the winners will run.*option 3 \("Elm"\) wins: Send 3 ETH/s);
    expect(card.text).not.toMatch(/proposalTypeId|Do nothing/);

    expect((await vote(proposal, "Oak, Ash, Elm")).text).toContain("approve 2 options at most");
    expect((await run(vote(proposal, "elm, oak", { reason: "Tall ones" }), alice)).message).toContain("Oak, Elm");
    await run(vote(proposal, "Elm"), bob);
    await run(member.click(card, "Abstain"), carol);
    expect(unescaped(await cardSaying(channel, "Pick the grantees", "Abstain 20"))).toMatch(
      /Oak\D+50 .*Elm\D+80 |Elm\D+80 .*Oak\D+50 /s,
    );
    const thread = await threadNamed(channel, "Pick the grantees");
    await expect.poll(() => reasonsIn(thread)).toEqual(["Tall ones"]);
    expect(thread.messages().at(-1).text).toContain("Oak, Elm");
    expect((await json(dao, `/proposals/${proposal.id}/votes?order=oldest`)).items).toMatchObject([
      { choice: "1,3", label: "Oak, Elm" },
      { choice: "3", label: "Elm" },
      { choice: "abstain", label: "Abstain" },
    ]);

    await dao.closeVoting(proposal);
    expect(unescaped(await noteSaying(channel, "Passed"))).toContain("Enough votes: 3. Elm; 1. Oak.");
    const passed = await cardSaying(channel, "Pick the grantees", "would succeed");
    expect(passed.text).not.toMatch(/Send 2 ETH|If option/);
    await run(member.click(passed, "Queue"), carol);
    await dao.reachEta(proposal);
    await run(member.click(await cardSaying(channel, "Pick the grantees", "Queued"), "Execute"), carol);
    expect(await Promise.all(options.map(({ payee }) => dao.node.balance(payee)))).toEqual([
      options[0].wei,
      0n,
      options[2].wei,
    ]);
  });

  it("passes an optimistic proposal that few oppose, and defeats one that reaches its threshold", async () => {
    const { dao, channel, vote, run } = await start(variant);
    const lenient = await proposeWithModule(dao, "# Lenient", optimisticOf(2000n, true));
    const strict = await proposeWithModule(dao, "# Strict", optimisticOf(dao.weights[1], false));
    await dao.openVoting(strict);
    expect((await cardSaying(channel, "Strict", "Voting open\n")).text).toContain(
      "It passes unless the votes Against reach",
    );
    for (const proposal of [lenient, strict]) await run(vote(proposal, "against"), dao.voters[1]);
    await cardSaying(channel, "Lenient", "30 of 40");

    await dao.closeVoting(strict);
    await expect.poll(() => headlinesIn(channel, "Lenient").at(-1)).toBe("Passed");
    await expect.poll(() => headlinesIn(channel, "Strict").at(-1)).toBe("Defeated by its quorum to reject");
  });
});

it("holds a proposal to its type's quorum and share, as its manager changes them and its deadline", async () => {
  const { dao, channel } = await start("optimism");
  const { governor } = dao.contracts;
  const [alice, bob] = dao.voters;
  const proposal = await dao.propose({ description: "# Amend the charter" });
  await dao.openVoting(proposal);
  await dao.vote(proposal, alice, "for");
  expect((await cardSaying(channel, "Amend", "50 of 40")).text).toMatch(/type: Default.*at least 51%/s);

  await governor.send(alice, "editProposalType", proposal.id, 1);
  expect((await cardSaying(channel, "Amend", "50 of 60")).text).toMatch(/type: Supermajority.*at least 76%/s);
  await dao.vote(proposal, bob, "against");
  await governor.send(alice, "setProposalDeadline", proposal.id, proposal.voteEnd + 200n);
  await dao.openVoting({ voteStart: proposal.voteEnd });
  await expect
    .poll(() => json(dao, `/proposals/${proposal.id}`))
    .toMatchObject({ state: "active", events: [{ kind: "extended" }] });
  await dao.closeVoting(proposal);
  await expect
    .poll(() => headlinesIn(channel, "Amend"))
    .toEqual(["Voting is open", "Defeated for too small a share of votes For"]);

  await governor.send(alice, "setProposalDeadline", proposal.id, proposal.voteEnd + 400n);
  expect(labelsOf(await cardSaying(channel, "Amend", "Voting open\n"))).toEqual(["For", "Against", "Abstain"]);
  expect((await noteSaying(channel, "Withdrawn")).content).not.toContain("reorganised");
  await governor.send(alice, "setProposalDeadline", proposal.id, proposal.voteEnd);
  await cardSaying(channel, "Amend", "Defeated");
});

it("adds up several partial votes by one voter, who counts once", async () => {
  const { dao, channel, synced } = await start("optimism");
  const proposal = await proposeWithModule(dao, "# Lent power", approvalOf(grants(), { least: 4n * dao.share }));
  await dao.openVoting(proposal);
  const cast = (shares, options) =>
    dao.contracts.governor.send(
      dao.deployer,
      "castVoteFromAlligator",
      proposal.id,
      dao.voters[2],
      1,
      "",
      shares * dao.share,
      optionsOf(options),
    );
  await cast(1n, [0]);
  await cast(2n, [0, 1]);

  expect(unescaped(await cardSaying(channel, "Lent power", "50 of 40"))).toMatch(/Oak\D+50 .*Ash\D+20 .*at least 40 /s);
  await synced();
  await expect.poll(() => json(dao, "/stats")).toMatchObject({ voters: { total: 1 }, votes: 2 });
  expect((await json(dao, `/proposals/${proposal.id}/votes`)).items).toHaveLength(2);
});

it("shows no scores while a vote is missing, rather than wrong ones", async () => {
  const { dao, channel } = await start("agora1");
  const proposal = await proposeWithModule(dao, "# Gappy", approvalOf(grants(), { top: 1 }));
  await dao.openVoting(proposal);
  await cardSaying(channel, "Gappy", "Voting open\n");
  stage.rpc.faults = { cutAt: 0 };
  onTestFinished(() => {
    stage.rpc.faults = {};
  });
  await approveOptions(dao, proposal, dao.voters[0], [1]);
  await dao.closeVoting(proposal);
  expect((await cardSaying(channel, "Gappy", "Passed")).text).toContain("no scores are shown");

  stage.rpc.faults = {};
  await expect
    .poll(
      async () => {
        stage.wait(10_000);
        return unescaped(await cardSaying(channel, "Gappy"));
      },
      { interval: 300 },
    )
    .toContain("Enough votes: 2. Ash.");
});

it("has an approval filled in on the ballot page and relayed, in Chromium", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { dao, channel, member, vote } = await start("agora1");
  await dao.node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther("1")));
  await reconfigure(stage, { RELAYER_PRIVATE_KEY: RELAYER.privateKey, RELAY_DAOS: dao.address });
  const proposal = await proposeWithModule(dao, "# On a phone", approvalOf(grants(), { most: 2, top: 1 }));
  await dao.openVoting(proposal);
  const card = await cardSaying(channel, "On a phone", "Voting open\n");

  const { link } = await member.click(card, "Vote");
  const wallet = { privateKey: walletOf(dao.voters[0]).privateKey, rpcUrl: stage.chain.url };
  const { page, press, says } = await openLink(browser, link, wallet);
  await page.getByText(/^Send 2 ETH to 0x\w{40}$/).waitFor();
  for (const name of ["Oak", "Ash", "Elm"]) await page.getByLabel(name).check();
  await press("Continue");
  await says("approve 2 options at most");
  await page.getByLabel("Oak").uncheck();
  await press("Continue");
  await press("Connect");
  await press("free");
  await says("You voted");
  await actFree((await vote(proposal, "against")).link, walletOf(dao.voters[1]));
  expect(unescaped(await cardSaying(channel, "On a phone", "Against 30"))).toMatch(/Ash\D+50 .*Elm\D+50 /s);
});
