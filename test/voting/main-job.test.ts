import { getAddress, parseEther, Wallet } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, cardsIn, headlinesIn, labelsOf, notesIn } from "../support/channel.ts";
import { corpus, NEEDS_CORPUS } from "../support/corpus.ts";
import { checkAgainstOpenApi } from "../support/openapi.ts";
import { openLink, signOnPage } from "../support/page.ts";
import { carryOut } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [alice, bob, carol] = [1, 2, 3].map(localAccount);
let stage, browser, dao, channel, member;

const walletOf = ({ privateKey }) => ({ privateKey, rpcUrl: stage.chain.url });
const headlines = (title) => expect.poll(() => headlinesIn(channel, title));

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
  const allocations = [
    { address: alice.address, amount: "600" },
    { address: bob.address, amount: "350" },
    { address: carol.address, amount: "50" },
  ];
  dao = await deployLocalDao(stage.chain.url, {
    name: "Orchard",
    membership: { kind: "token", symbol: "GOV", allocations },
  });
  ({ channel, member } = await stage.server(dao.governor));
});

afterAll(() => Promise.all([browser.close(), stage.close()]));

it("takes a proposal from the chain to Discord to executed, and ETH leaves the treasury", async () => {
  await signOnPage(browser, (await member.command(channel, "link")).link, walletOf(alice), "Sign in", "is now linked");
  expect((await member.command(channel, "me")).text).toContain(getAddress(alice.address));

  const payee = Wallet.createRandom().address;
  const proposal = await dao.propose(bob.address, "# Plant trees\nForty apple trees.", [
    { to: payee, value: parseEther("3.25") },
  ]);
  let card = await cardSaying(channel, "#1 Plant trees", "Voting opens soon");
  expect(card.text).toContain("Forty apple trees.");
  expect(card.text).toContain("Send 3.25 ETH");
  expect(card.text).toContain(`<t:${await dao.contract.proposalDeadline(1)}:f>`);
  expect(labelsOf(card)).toEqual(["For", "Against", "Abstain"]);
  expect((await member.click(card, "For")).text).toContain("has not opened yet. Come back in about 1 day");

  await dao.openVoting(proposal);
  card = await cardSaying(channel, "Plant trees", "Voting open\n");
  expect((await member.command(channel, "me")).text).toMatch(
    /Voting power: 600 GOV\nWaiting for your vote:\n- #1 Plant trees/,
  );
  const offer = await member.click(card, "For");
  expect(offer).toMatchObject({ ephemeral: true, text: expect.stringContaining("Votes with 600 GOV") });
  await signOnPage(
    browser,
    offer.link,
    { ...walletOf(alice), startsOn: 1, unknownChain: "plain" },
    "Vote For",
    "You voted For on #1 with 600 GOV",
  );
  card = await cardSaying(channel, "Plant trees", "**For** 600 GOV · 100%");
  expect(card.text).toContain("Reached: 600 of 100 GOV");

  await dao.closeVoting(proposal);
  card = await cardSaying(channel, "Plant trees", "Passed");
  expect(labelsOf(card)).toEqual(["Queue"]);
  await signOnPage(browser, (await member.click(card, "Queue")).link, walletOf(carol), "Queue", "#1 is queued");
  card = await cardSaying(channel, "Plant trees", "Queued");
  expect((await member.click(card, "Execute")).text).toContain(
    "the timelock is not ready. It can be executed in about 2 days",
  );

  await dao.reachEta(proposal);
  await signOnPage(browser, (await member.click(card, "Execute")).link, walletOf(carol), "Execute", "#1 is executed");
  expect(await dao.node.getBalance(payee)).toBe(parseEther("3.25"));
  expect(await dao.node.getBalance(dao.timelock)).toBe(parseEther("6.75"));

  expect(labelsOf(await cardSaying(channel, "Plant trees", "Executed"))).toEqual([]);
  await headlines("Plant trees").toEqual(["Voting is open", "Passed", "Queued", "Executed"]);
  expect(notesIn(channel, "Quorum reached on #1 Plant trees")).toHaveLength(1);
  expect(notesIn(channel, "Plant trees").map((note) => note.replyTo)).toEqual(Array(5).fill(card.id));
  expect(cardsIn(channel, "Plant trees")).toHaveLength(1);
});

it.each([
  ["Too few came", [[carol, "for"]], "Defeated for lack of quorum"],
  [
    "Most said no",
    [
      [alice, "against"],
      [bob, "for"],
    ],
    "Defeated by more votes Against than For",
  ],
  [
    "Abstainers made quorum",
    [
      [bob, "abstain"],
      [carol, "for"],
    ],
    "Passed",
  ],
])("tells the contract's result of '%s'", async (title, votes, result) => {
  const proposal = await dao.propose(alice.address, title);
  await dao.openVoting(proposal);
  for (const [voter, choice] of votes) await dao.vote(proposal, voter.address, choice);
  await headlines(title).toEqual(["Voting is open"]);
  await dao.closeVoting(proposal);
  await headlines(title).toEqual(["Voting is open", result]);
  const card = await cardSaying(channel, title, result);
  if (result === "Passed") expect(card.text).toContain("**Abstain** 350 GOV");
  expect((await member.command(channel, "vote", { proposal: `${proposal.id}`, choice: "for" })).text).toContain(
    "is closed",
  );
});

it("lets the proposer cancel, and nobody else", async () => {
  const { id } = await dao.propose(bob.address, "Second thoughts");
  await cardSaying(channel, "Second thoughts");
  const { link, text } = await member.command(channel, "cancel", { proposal: `#${id}` });
  expect(text).toMatch(/`0x7099…79C8`: .*cancel.*\nIts proposer, `0x3C44…93BC`, can cancel it\./);
  await expect(carryOut(link, alice.address, stage.chain.url)).rejects.toThrow(/cancel/);
  expect(await carryOut(link, bob.address, stage.chain.url)).toMatchObject({ state: "confirmed" });
  await headlines("Second thoughts").toEqual(["Cancelled"]);
  expect(labelsOf(await cardSaying(channel, "Second thoughts", "Cancelled"))).toEqual([]);
});

it("carries on after a restart in the middle, with the same card and the same link", async () => {
  const proposal = await dao.propose(alice.address, "Across a restart");
  await dao.openVoting(proposal);
  await headlines("Across a restart").toEqual(["Voting is open"]);
  const { link } = await member.click(cardsIn(channel, "Across a restart")[0], "Against");

  await stage.stop();
  await dao.vote(proposal, alice.address, "for");
  await stage.start();
  expect((await carryOut(link, bob.address, stage.chain.url)).message).toContain("You voted Against");
  await dao.closeVoting(proposal);

  await headlines("Across a restart").toEqual(["Voting is open", "Passed"]);
  expect((await cardSaying(channel, "Across a restart", "Passed")).text).toMatch(
    /For\*\* 600 GOV.*Against\*\* 350 GOV/s,
  );
  expect(cardsIn(channel, "Across a restart")).toHaveLength(1);
});

it("waits when the wallet's hash never gets a receipt, then confirms from the event", async () => {
  const proposal = await dao.propose(alice.address, "A slow wallet");
  await dao.openVoting(proposal);
  const { link } = await member.click(await cardSaying(channel, "A slow wallet"), "Abstain");
  for (const _preview of [1, 2]) expect((await fetch(link)).status).toBe(200);

  const { press, says, wallet } = await openLink(browser, link, { ...walletOf(bob), fakeHash: true });
  await press("Connect");
  await press("Vote Abstain");
  await says("Waiting for the chain");
  await wallet.sendHeld();
  await says(`You voted Abstain on #${proposal.id} with 350 GOV`);
});

it("has kept tokens, RPC URLs and signed links out of its log", () => {
  const log = stage.logged.join("");
  expect(log).toContain("/s/:token/next");
  for (const secret of [stage.discord.token, stage.rpc.url, "[hidden]"]) expect(log).not.toContain(secret);
  expect(log).not.toMatch(/\/s\/[\w-]{48}/);
});

describe.skipIf(!corpus)(`Discord's OpenAPI document (${NEEDS_CORPUS})`, () => {
  it("agrees with every request so far", async () => {
    expect(stage.discord.requests.length).toBeGreaterThan(50);
    expect(await checkAgainstOpenApi(stage.discord.requests)).toEqual([]);
  });
});
