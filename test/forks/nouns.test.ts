import { parseEther, toQuantity } from "ethers";
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, headlinesIn, labelsOf, noteSaying } from "../support/channel.ts";
import { auditRound, follow, METRICS_TOKEN, restart } from "../support/followed.ts";
import { edit, payment, upgradeNouns } from "../support/governors/nouns.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { openLink } from "../support/page.ts";
import { queryOf } from "../support/rows.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage;
beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
});
afterEach(() => {
  stage.rpc.faults = {};
});
afterAll(() => stage.close());

const json = async (path) => (await fetch(`${stage.url}/api${path}`)).json();

async function open(variant, title) {
  const dao = await deployGovernor(stage.chain.url, variant);
  const server = await follow(stage, dao.address);
  const proposal = await dao.propose({ description: `# ${title}` });
  await dao.openVoting(proposal);
  return { ...server, dao, proposal, card: await cardSaying(server.channel, title, "Voting open\n") };
}

it.each(["nouns-v1", "nouns", "builder"])("tells of a veto on %s, and hands out no more links", async (variant) => {
  const { dao, proposal, channel, member, card } = await open(variant, "Too bold");
  const { link } = await member.click(card, "For");
  await dao.vote(proposal, dao.voters[1], "against");
  await dao.veto(proposal);

  const vetoed = await cardSaying(channel, "Too bold", "Vetoed");
  expect(vetoed.text).toMatch(/Against\*\* 3 /);
  expect(labelsOf(vetoed)).toEqual([]);
  await expect.poll(() => headlinesIn(channel, "Too bold").at(-1)).toBe("Vetoed");
  expect(await member.command(channel, "vote", { proposal: "Too bold", choice: "for" })).toMatchObject({
    link: undefined,
    text: expect.stringContaining("Vetoed"),
  });
  expect((await nextStep(link, dao.voters[0])).refusal).toContain("it is now Vetoed");

  const path = `/daos/${dao.address}/proposals`;
  expect((await json(`/v2${path}?state=vetoed`)).items).toMatchObject([{ state: "vetoed" }]);
  // The first version's list of states is closed.
  expect((await json(`/v1${path}?state=unknown`)).items).toMatchObject([{ state: "unknown" }]);
});

it("takes back a quorum that votes Against have raised, and names it as the cause of defeat", async () => {
  const { dao, proposal, channel } = await open("nouns", "Moving goal");
  const [alice, bob] = dao.voters;
  await dao.vote(proposal, alice, "for");
  expect((await cardSaying(channel, "Moving goal", "Reached: 5 of 4")).text).toContain(
    "can rise with the votes Against",
  );
  await noteSaying(channel, "Quorum reached");

  await dao.vote(proposal, dao.voters[2], "against");
  await dao.vote(proposal, bob, "against");
  const [quorum] = await dao.contracts.governor.read("quorumVotes", proposal.id);
  expect(quorum).toBe(6n);
  await cardSaying(channel, "Moving goal", "5 of 6");
  await noteSaying(channel, "Quorum is no longer met");
  await dao.closeVoting(proposal);
  await cardSaying(channel, "Moving goal", "Defeated for lack of quorum");
});

it("pings for an objection period, offers only Against, and gives no result before its end", async () => {
  const { dao, proposal, channel, member, moderator, guild, card } = await open("nouns-v4", "Last minute");
  const role = guild.createRole("Voters", { mentionable: true });
  await moderator.command(channel, "dao settings", { role });
  const early = await member.click(card, "For");
  await dao.openVoting({ ...proposal, voteStart: proposal.voteEnd - 5n });
  await dao.vote(proposal, dao.voters[0], "for");
  expect(labelsOf(await cardSaying(channel, "Last minute", "Reached"))).toEqual(["For", "Against", "Abstain"]);
  await dao.closeVoting(proposal);

  expect((await noteSaying(channel, "Objection period")).pinged.roles).toEqual([role.id]);
  const objecting = await cardSaying(channel, "Last minute", "Objection period");
  expect(labelsOf(objecting)).toEqual(["Against"]);
  expect((await member.command(channel, "vote", { proposal: "1", choice: "for" })).text).toContain(
    "only votes Against",
  );
  expect((await nextStep(early.link, dao.holder)).refusal).toContain("only votes Against");
  await carryOut((await member.click(objecting, "Against")).link, dao.holder, stage.chain.url);
  expect(headlinesIn(channel, "Last minute")).toEqual(["Voting is open", "Objection period"]);

  await dao.node.mine(50);
  await expect.poll(() => headlinesIn(channel, "Last minute").at(-1)).toMatch(/^Defeated/);
});

it("has a vote's fee paid back by Nouns V2, from the signing page in Chromium", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { dao, member, card, channel } = await open("nouns", "On the house");
  const [alice, bob] = dao.voters;
  const { link } = await member.click(card, "For");
  expect((await nextStep(link, bob)).note).toContain("no funds to pay the network fee back");
  await dao.node.rpc("hardhat_setBalance", dao.address, toQuantity(parseEther("1")));
  const before = await dao.node.balance(alice);

  const { press, says } = await openLink(browser, link, {
    privateKey: walletOf(alice).privateKey,
    rpcUrl: stage.chain.url,
  });
  await press("Connect");
  await says("The DAO pays most of the network fee back");
  await press("Vote For");
  await says("You voted For on #1 with 5");

  const refund = parseEther("1") - (await dao.node.balance(dao.address));
  const fee = before + refund - (await dao.node.balance(alice));
  expect(refund).toBeGreaterThan(fee / 2n);
  await cardSaying(channel, "On the house", "**For** 5");
});

it("follows one proxy from V1 to V4 with no moderator's help, and reads a history of all three", async () => {
  const { dao, proposal, channel, member, added } = await open("nouns-v1", "Under V1");
  const kind = async () => (await json(`/v2/daos/${dao.address}`)).kind;
  expect(added).toContain("Nouns DAO V1 governor");
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);

  const upgraded = await upgradeNouns(dao, dao.address, 2);
  await expect.poll(kind).toBe("Nouns DAO V2 governor");
  const second = await dao.propose({ description: "# Under V2" });
  await dao.openVoting(second);
  const card = await cardSaying(channel, "Under V2", "Voting open\n");
  const { data } = await nextStep((await member.click(card, "Against")).link, dao.voters[1]);
  expect(upgraded.abi.parseTransaction({ data }).name).toBe("castRefundableVote");
  await dao.vote(second, dao.voters[1], "against");
  await dao.closeVoting(second);

  // This upgrade is made while Gavel is down.
  let governor;
  await restart(stage, {}, async () => {
    governor = await upgradeNouns(dao, dao.address, 4);
  });
  await expect.poll(kind).toBe("Nouns DAO V4 governor");
  const third = await dao.propose({ description: "# Under V4" });
  await edit({ contracts: { governor } }, third, { text: "# Edited under V4" });
  await cardSaying(channel, "Edited under V4", "Open to edits");
  expect((await json(`/v1/daos/${dao.address}/proposals`)).items).toMatchObject([
    { title: "Edited under V4", state: "pending" },
    { title: "Under V2", state: "defeated", tally: { against: "3" } },
    { title: "Under V1", state: "succeeded", tally: { for: "5" }, quorum: "4" },
  ]);
});

it("finds an upgrade whose log was lost, and warns of code that it does not know", async () => {
  const { dao, check } = await open("nouns-v1", "Unaware");
  stage.rpc.faults = { cutAt: 0 };
  await upgradeNouns(dao, dao.address, 2);
  await auditRound(stage);
  await expect.poll(async () => (await json(`/v2/daos/${dao.address}`)).kind).toBe("Nouns DAO V2 governor");

  stage.rpc.faults = {};
  await dao.node
    .at(dao.address, { abi: ["function _setImplementation(address)"] })
    .send(dao.deployer, "_setImplementation", dao.token);
  await expect.poll(check, { interval: 500 }).toContain("replaced by some that Gavel does not know");
});

it("probes again a governor that the first release took for a Bravo, and then knows of its veto", async () => {
  const { dao, proposal, channel } = await open("nouns", "Long ago");
  await restart(stage, {}, async () => {
    const [row] = await queryOf(
      stage,
      `select id, profile from daos where profile like '%"address":"${dao.address}"%'`,
    );
    const { proxy, family, version, ...stored } = JSON.parse(row.profile);
    const features = { ...stored.features, powerFrom: null, generation: undefined };
    const old = JSON.stringify({ ...stored, dialect: "bravo", caveats: ["fork", "snapshot"], features });
    await queryOf(stage, `update daos set profile = '${old}' where id = ${row.id}`);
  });
  const described = () => json(`/v2/daos/${dao.address}`);
  await auditRound(stage);
  await expect.poll(described).toMatchObject({ kind: "Nouns DAO V2 governor", caveats: [] });
  await dao.veto(proposal);
  await cardSaying(channel, "Long ago", "Vetoed");
});

it("simulates a proposal on the first timelock from that timelock, and counts its funds", async () => {
  const dao = await deployGovernor(stage.chain.url, "nouns-v4");
  const { governor, others } = dao.contracts;
  await dao.node.rpc("hardhat_setBalance", others.first.address, toQuantity(parseEther("40")));
  const { channel, member } = await follow(stage, dao.address);
  const { target, value } = payment(dao.payee, "30");
  await governor.send(dao.voters[0], "proposeOnTimelockV1", [target], [value], [""], ["0x"], "# Old money");

  expect((await cardSaying(channel, "Old money", "would succeed")).text).toContain("the DAO's first timelock");
  await expect
    .poll(async () => (await member.command(channel, "treasury")).text, { interval: 500 })
    .toContain("**50** ETH");
});
