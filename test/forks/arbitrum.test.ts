import { Interface, parseEther, toBeHex } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { shortAddress } from "../../governance/hex.ts";
import { cardSaying, headlinesIn, labelsOf, noteSaying } from "../support/channel.ts";
import { follow, unescaped } from "../support/followed.ts";
import { compiled } from "../support/governors/artifacts.ts";
import { deployGovernor, l1BlockNumber } from "../support/governors.ts";
import { someone } from "../support/proposing.ts";
import { startStage } from "../support/stage.ts";

const EXCLUDED = toBeHex(0xa4b86, 20);
const ARB_SYS = toBeHex(0x64, 20);
let stage, dao;

beforeAll(async () => {
  stage = await startStage();
  stage.rpc.faults = { l1BlockNumber };
  dao = await deployGovernor(stage.chain.url, "arbitrum");
});
afterAll(() => stage.close());

const json = async (path) => (await fetch(`${stage.url}/api/v2/daos/${dao.address}${path}`)).json();
const callTo = (target, signature, ...args) => {
  const calldata = new Interface([`function ${signature}`]).encodeFunctionData(signature, args);
  return { target, value: 0n, signature: "", calldata };
};

async function pass(proposal) {
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
}

it("tells two governors of one name apart, on cards and in what is typed", async () => {
  const other = await deployGovernor(stage.chain.url, "arbitrum");
  const { channel, member, moderator } = await stage.server(dao.address);
  await moderator.command(channel, "dao add", { governor: other.address, channel });
  const [name, otherName] = [dao, other].map(({ address }) => `L2ArbitrumGovernor ${shortAddress(address)}`);
  await other.propose({ description: "# The other's" });
  expect((await cardSaying(channel, "The other's")).embeds[0].author.name).toContain(otherName);
  await dao.propose({ description: "# Our own" });
  expect((await cardSaying(channel, "Our own")).embeds[0].author.name).toContain(name);

  expect(unescaped(await member.command(channel, "proposals"))).toMatch(
    new RegExp(`Our own.*${name}.*The other's.*${otherName}`, "s"),
  );
  expect((await member.command(channel, "proposals", { dao: otherName })).text).not.toContain("Our own");
  expect((await member.command(channel, "treasury", { dao: "L2ArbitrumGovernor" })).text).toContain("Say which");
  for (const { address } of [dao, other]) await moderator.command(channel, "dao remove", { dao: address });
});

it("does not rank the exclude address as a delegate", async () => {
  await dao.contracts.token.send(dao.holder, "delegate", EXCLUDED);
  await follow(stage, dao.address);
  const ranked = async () => (await json("/delegates")).items.map(({ address }) => address.toLowerCase());
  await expect.poll(ranked, { interval: 200 }).toEqual(dao.voters);
});

it("counts a further address towards the treasury, with what proposals spend of it, in one server", async () => {
  const wallet = await dao.node.deploy(dao.deployer, await compiled("TokenWallet"), dao.timelock);
  await dao.give(wallet.address, parseEther("20"));
  const { channel, member, moderator } = await follow(stage, dao.address);
  const elsewhere = await follow(stage, dao.address);
  const change = async (options, by = moderator) => (await by.command(channel, "treasury", options)).text;
  const shown = () =>
    expect.poll(async () => unescaped(await member.command(channel, "treasury")).replaceAll("*", ""), {
      interval: 300,
    });

  expect(await change({ add_address: wallet.address }, member)).toContain("Manage Server");
  expect(await change({ add_address: dao.timelock })).toContain("part of the treasury already");
  expect(await change({ add_address: dao.token })).toContain("To show a token");
  expect(await change({ add_address: ` ${wallet.address} ` })).toContain("to the treasury in this server");
  await shown().toMatch(/10 ETH.*20 GOV/s);
  expect((await elsewhere.member.command(elsewhere.channel, "treasury")).text).not.toContain("GOV");
  expect((await json("/treasury")).vaults).toEqual([]);

  const actions = [callTo(wallet.address, "transfer(address,address,uint256)", dao.token, someone(), parseEther("5"))];
  const proposal = await dao.propose({ description: "# A grant", actions });
  await pass(proposal);
  await cardSaying(channel, "A grant", "Queued");
  await shown().toMatch(/20 GOV.*A grant.*5 GOV/s);
  await dao.reachEta(proposal);
  await dao.execute(proposal);
  await cardSaying(channel, "A grant", "Executed");
  stage.wait(600_000);
  await shown().toContain("15 GOV");

  for (const _more of [1, 2, 3]) await change({ add_address: someone() });
  expect(await change({ add_address: someone() })).toContain("can have 4 further addresses");
  expect(await change({ remove_address: wallet.address })).toContain("out of the treasury");
  await shown().not.toContain("15 GOV");
});

it("says of a bridged call that it is sent, and never that it is carried out", async () => {
  const { channel, member } = await follow(stage, dao.address);
  await dao.node.rpc("hardhat_setCode", ARB_SYS, "0x00");
  const actions = [callTo(ARB_SYS, "sendTxToL1(address,bytes)", someone(), "0x1234")];
  const proposal = await dao.propose({ description: "# Upgrade the rollup", actions });
  await cardSaying(channel, "Upgrade the rollup", "only sent across a bridge");
  await pass(proposal);
  await dao.reachEta(proposal);
  const card = await cardSaying(channel, "Upgrade the rollup", "Queued");
  expect((await member.click(card, "Execute")).text).toContain("only sent across a bridge");
  await dao.execute(proposal);

  expect((await noteSaying(channel, "**Sent:**")).content).toContain("which Gavel does not check");
  await cardSaying(channel, "Upgrade the rollup", "Sent\n");
  expect(headlinesIn(channel, "Upgrade the rollup")).not.toContain("Executed");
  expect(
    channel.messages().filter(({ text }) => text.includes("Upgrade the rollup") && /carr(y|ied) (it )?out/.test(text)),
  ).toEqual([]);
});

it("shows a council election as a ballot that it does not cast", async () => {
  const governor = await dao.node.deploy(dao.deployer, await compiled("ElectionGovernor"), dao.token);
  const { channel, member, added } = await follow(stage, governor.address);
  expect(added).toContain("This governor holds elections");
  await governor.send(dao.stranger, "createElection");

  const card = await cardSaying(channel, "Security Council Election", "votes are shared out among candidates");
  expect(labelsOf(card)).toEqual([]);
  expect(await member.command(channel, "vote", { proposal: "Security Council", choice: "for" })).toMatchObject({
    link: undefined,
    text: expect.stringContaining("This is an election"),
  });
});
