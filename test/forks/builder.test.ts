import { parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, headlinesIn } from "../support/channel.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { signOnPage } from "../support/page.ts";
import { lastCreated, preview, someone } from "../support/proposing.ts";
import { actFree, openProposal, RELAYER, reconfigure, sentBy } from "../support/relay.ts";
import { nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, dao, server, added;

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "builder");
  server = await stage.server();
  const { channel, moderator } = server;
  added = await moderator.command(channel, "dao add", {
    governor: `https://nouns.build/dao/base/${dao.token}/12`,
    channel,
  });
});
afterAll(() => stage.close());

it("finds the governor from a link that holds the token, and names the DAO for the token", () => {
  expect(added.text).toMatch(/Now following \*\*Purple Hats\*\*.*Nouns Builder governor/s);
});

it("proposes, votes, queues and executes through the signing page in Chromium", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { channel, member } = server;
  const { governor } = dao.contracts;
  const wallet = { privateKey: walletOf(dao.voters[0]).privateKey, rpcUrl: stage.chain.url };
  const to = someone();

  const { link } = await preview(server, "transfer", { to, amount: "1.5" }, "Hats && scarves");
  await signOnPage(browser, link, wallet, "Submit", "is submitted as");
  const [id, , , , description, , stored] = await lastCreated(dao.node.rpc, dao.address, governor.abi);
  expect(description).toBe("Hats & & scarves&&It is worth it.");
  const proposal = { id: BigInt(id), voteStart: stored[5] };
  const card = await cardSaying(channel, "Hats & & scarves", "Send 1.5 ETH");
  expect(card.embeds[0].description).toContain("It is worth it.");

  await dao.openVoting(proposal);
  await cardSaying(channel, "Hats", "Voting open\n");
  await signOnPage(browser, (await member.click(card, "For")).link, wallet, "Vote For", "with 5 HAT");
  await dao.closeVoting(proposal);
  const passed = await cardSaying(channel, "Hats", "Passed");
  await signOnPage(browser, (await member.click(passed, "Queue")).link, wallet, "Queue", "is queued");
  const queued = await cardSaying(channel, "Hats", "Queued");
  await dao.reachEta(proposal);
  await signOnPage(browser, (await member.click(queued, "Execute")).link, wallet, "Execute", "is executed");

  expect(await dao.node.balance(to)).toBe(parseEther("1.5"));
  await expect.poll(() => headlinesIn(channel, "Hats")).toEqual(["Voting is open", "Passed", "Queued", "Executed"]);
  expect((await member.command(channel, "treasury")).text).toContain("**8.5** ETH");
  const linked = `https://nouns.build/dao/base/${dao.token}/vote/${id}`;
  expect((await member.command(channel, "proposal", { proposal: linked })).text).toContain("Hats & & scarves");
});

it.each([
  ["Title&&Body with && in it", "Title", "Body with && in it"],
  ["# A heading\n\nif (a && b)", "A heading", "if (a && b)"],
])("reads the description %j", async (description, title, text) => {
  const { id } = await dao.propose({ description });
  await cardSaying(server.channel, title);
  const path = `/api/v2/daos/${dao.address}/proposals/${id}`;
  expect(await (await fetch(stage.url + path)).json()).toMatchObject({ title, description: `# ${title}\n\n${text}` });
});

it("changes its quorum as a share of the supply", async () => {
  const reply = await preview(server, "setting", { name: "quorum", value: "15%" });
  expect(reply.text).toMatch(/quorum from 20% .*to 15%.*would succeed/s);
  expect((await preview(server, "setting", { name: "quorum", value: "50%" })).text).toContain("would fail");
});

it("relays a signed vote, and takes no second one", async () => {
  await dao.node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther("1")));
  await reconfigure(stage, { RELAYER_PRIVATE_KEY: RELAYER.privateKey, RELAY_DAOS: dao.address });
  const { proposal, linkFor } = await openProposal(dao, server);
  const [, bob] = dao.voters;

  expect(await actFree(await linkFor("against"), walletOf(bob))).toMatchObject({ state: "confirmed" });
  expect(await dao.tally(proposal)).toEqual({ for: 0n, against: 3n, abstain: 0n });
  expect([await sentBy(dao.node, RELAYER.address), await sentBy(dao.node, bob)]).toEqual([1, 1]);
  expect((await nextStep(await linkFor("for"), bob)).refusal).toContain("already voted Against");
});
