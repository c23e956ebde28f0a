import { parseEther, TypedDataEncoder, toQuantity, Wallet } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, headlinesIn } from "../support/channel.ts";
import { deployGovernor, PAYMENT_WEI, walletOf } from "../support/governors.ts";
import { openLink } from "../support/page.ts";
import { postJson } from "../support/post-json.ts";
import {
  actFree,
  openProposal,
  outcomeOf,
  RELAYER,
  reconfigure,
  sentBy,
  signFree,
  signStep,
} from "../support/relay.ts";
import { deploySafe } from "../support/safe.ts";
import { ask, carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const penniless = Wallet.createRandom();
const EXECUTED = ["oz5-nft", "oz4", "bravo"];
const daos = {};
const servers = {};
const motions = {};
let stage, ours, node;

const sent = () => sentBy(node, RELAYER.address);
const fund = (ether) => node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther(ether)));
const open = (variant, options) => openProposal(daos[variant], servers[variant], options);

beforeAll(async () => {
  stage = await startStage();
  const allocations = [penniless, localAccount(1)].map(({ address }, at) => ({ address, amount: at ? "400" : "600" }));
  ours = await deployLocalDao(stage.chain.url, {
    name: "Orchard",
    membership: { kind: "token", symbol: "GOV", allocations },
  });
  for (const variant of ["oz5", "oz5-nft", "oz4", "oz4-early", "bravo", "alpha", "nouns", "nouns-fork"]) {
    daos[variant] = await deployGovernor(stage.chain.url, variant);
  }
  ({ node } = daos.oz5);
  await fund("1");
  await reconfigure(stage, {
    RELAYER_PRIVATE_KEY: RELAYER.privateKey,
    RELAY_DAOS: [ours.governor, ...Object.values(daos).map(({ address }) => address)].join(),
    AUTO_EXECUTE_DAOS: [ours.governor, ...EXECUTED.map((variant) => daos[variant].address)].join(),
  });
  for (const [variant, { address }] of Object.entries(daos)) servers[variant] = await stage.server(address);
});

afterAll(() => stage.close());

it("lets an account with no ETH vote in Chromium, and then executes the proposal untouched", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { channel, member } = await stage.server(ours.governor);
  const payee = Wallet.createRandom().address;
  const proposal = await ours.propose(localAccount(1).address, "# Plant trees", [
    { to: payee, value: parseEther("2") },
  ]);
  await ours.openVoting(proposal);
  const { link } = await member.click(await cardSaying(channel, "Plant trees", "Voting open\n"), "For");

  const keys = { privateKey: penniless.privateKey, rpcUrl: stage.chain.url };
  const { page, press, says, wallet } = await openLink(browser, link, keys);
  await press("Connect");
  await says("You vote with 600 GOV. You only sign: Gavel pays the network fee.");
  await page.getByText("Pay the gas myself").waitFor();
  await press("Vote For (free)");
  await says("You voted For on #1 with 600 GOV");
  expect(wallet.paramsOf("eth_sendTransaction")).toEqual([]);
  expect([await node.balance(penniless.address), await sentBy(node, penniless.address)]).toEqual([0n, 0]);

  await ours.closeVoting(proposal);
  await cardSaying(channel, "Plant trees", "Queued");
  await ours.reachEta(proposal);
  await cardSaying(channel, "Plant trees", "Executed");
  expect(await node.balance(payee)).toBe(parseEther("2"));
  expect(await sent()).toBe(3);
  await expect.poll(() => headlinesIn(channel, "Plant trees").at(-1)).toBe("Executed");
});

it.each([
  ["oz5", true],
  ["oz5-nft", true],
  ["oz4", true],
  ["oz4-early", false],
  ["bravo", false],
  ["nouns", false],
  ["alpha", null],
])("relays votes and a delegation on %s", async (variant, relaysReason) => {
  const dao = daos[variant];
  const [alice, bob] = dao.voters.map(walletOf);
  const { proposal, title, linkFor } = await open(variant);
  motions[variant] = { proposal, title };
  expect(await actFree(await linkFor("for"), alice)).toMatchObject({ state: "confirmed" });

  let link = await linkFor("against", relaysReason === null ? {} : { reason: "Too dear, señor" });
  if (relaysReason === false) {
    const step = await nextStep(link, bob.address);
    expect(step).toMatchObject({ kind: "transaction", note: expect.stringContaining("cannot carry a reason") });
    link = await linkFor("against");
  }
  expect((await actFree(link, bob)).message).toContain("You voted Against");
  expect(await dao.tally(proposal)).toEqual({ for: dao.weights[0], against: dao.weights[1], abstain: 0n });
  if (relaysReason) {
    const [{ topics, data }] = await node.rpc("eth_getLogs", { address: dao.address });
    expect(dao.contracts.governor.abi.parseLog({ topics, data }).args.reason).toBe("Too dear, señor");
  }

  const { channel, member } = servers[variant];
  const before = await node.balance(dao.holder);
  const delegation = await member.command(channel, "delegate", { to: bob.address });
  expect(await actFree(delegation.link, walletOf(dao.holder))).toMatchObject({ state: "confirmed" });
  expect((await dao.contracts.token.read("delegates", dao.holder))[0]).toBe(bob.address);
  expect(await node.balance(dao.holder)).toBe(before);
});

it.each(EXECUTED)("carries out what those votes passed on %s", async (variant) => {
  const [dao, { channel }, { proposal, title }] = [daos[variant], servers[variant], motions[variant]];
  const before = await sent();
  await dao.closeVoting(proposal);
  if (dao.timelock) {
    await cardSaying(channel, title, "Queued");
    await dao.reachEta(proposal);
  }
  await cardSaying(channel, title, "Executed");
  expect(await node.balance(dao.payee)).toBe(PAYMENT_WEI);
  expect(await sent()).toBe(before + (dao.timelock ? 2 : 1));
});

it("pays for one delegation a week", async () => {
  const { channel, member } = servers.oz5;
  const holder = walletOf(daos.oz5.holder);
  const link = async () => (await member.command(channel, "delegate")).link;
  expect((await nextStep(await link(), holder.address)).note).toContain("one free delegation of the week");
  stage.wait(7 * 86_400_000);
  expect((await actFree(await link(), holder)).message).toContain("Your votes now go to yourself");
});

it("relays a 2-of-3 Safe's vote where the governor can check one, and otherwise says why not", async () => {
  const payer = localAccount(9).connect(localProvider(stage.chain.url));
  const safe = await deploySafe(payer, [6, 7, 8].map(localAccount));
  for (const { give, share, contracts } of [daos.oz5, daos.oz4]) {
    await give(safe.address, share);
    await safe.exec({
      to: contracts.token.address,
      data: contracts.token.abi.encodeFunctionData("delegate", [safe.address]),
    });
  }
  const owners = {
    address: safe.address,
    signTypedData: (...typed) => safe.signDigest(TypedDataEncoder.hash(...typed)),
  };
  const link = await (await open("oz5")).linkFor("for");
  const forged = await actFree(link, { ...owners, signTypedData: (...typed) => payer.signTypedData(...typed) });
  expect(forged).toMatchObject({ state: "failed", message: expect.stringContaining("signature is not valid") });
  expect((await actFree(link, owners)).message).toContain("You voted For");

  const step = await nextStep(await (await open("oz4")).linkFor("for"), safe.address);
  expect(step.note).toContain("cannot take a free vote from this wallet");
});

describe("spends nothing on", () => {
  it("a signature of another account, another choice, or nothing", async () => {
    const [alice, bob] = daos.oz4.voters.map(walletOf);
    const { linkFor } = await open("oz4");
    const link = await linkFor("for");
    const step = await nextStep(link, alice.address);
    const against = (await signFree(await linkFor("against"), alice)).signature;
    const before = await sent();
    for (const signature of [await signStep(bob, step), against, "0x", undefined]) {
      const progress = await ask(link, "progress", { account: alice.address, ticket: step.ticket, signature });
      expect(progress).toMatchObject({ state: "failed", message: expect.stringMatching(/sign again/i) });
    }
    expect(await sent()).toBe(before);
  });

  it("an account with no power that skips the page's check", async () => {
    const stranger = walletOf(daos.oz4.stranger);
    const link = await (await open("oz4")).linkFor("for");
    const step = await nextStep(link, daos.oz4.voters[0]);
    const attempt = { account: stranger.address, ticket: step.ticket, signature: await signStep(stranger, step) };
    expect((await ask(link, "progress", attempt)).message).toContain("A free vote needs at least 1 ");
  });

  it("a ballot that comes after its link has expired", async () => {
    const link = await (await open("oz4")).linkFor("for");
    const attempt = await signFree(link, walletOf(daos.oz4.voters[0]));
    stage.wait(2 * 3_600_000);
    expect((await ask(link, "progress", attempt)).message).toContain("This link has expired");
  });

  it("a second copy of a ballot, however many arrive at once", async () => {
    const alice = walletOf(daos.oz4.voters[0]);
    const link = await (await open("oz4")).linkFor("for");
    const attempts = [await signFree(link, alice), await signFree(link, alice)];
    const before = await sent();
    const outcomes = await Promise.all([...attempts, ...attempts, ...attempts].map((each) => outcomeOf(link, each)));
    expect(outcomes.map(({ state }) => state)).toEqual(Array(6).fill("confirmed"));
    expect(await sent()).toBe(before + 1);
  });
});

describe("falls back to a paid vote, and says why, when", () => {
  let link, usual, signedBefore;
  beforeAll(async () => {
    link = await (await open("oz5")).linkFor("for");
    const limits = { RELAY_MIN_POWER: "", RELAY_MAX_GAS: "", RELAY_MAX_GAS_PRICE: "", RELAY_DAILY_BUDGET: "" };
    usual = { ...limits, ...stage.env };
    signedBefore = await signFree(link, walletOf(daos.oz5.voters[0]));
  });

  it.each([
    ["the DAO is not listed", () => ({ RELAY_DAOS: ours.governor }), "Gavel does not pay network fees for this DAO."],
    ["it is listed on another chain", () => ({ RELAY_DAOS: `base:${daos.oz5.address}` }), "does not pay"],
    ["the voter has too little power", () => ({ RELAY_MIN_POWER: `1, ${daos.oz5.address}:50.5` }), "at least 50.5 "],
    ["the vote needs too much gas", () => ({ RELAY_MAX_GAS: "60,000" }), "gas, and Gavel pays for at most 60,000."],
    ["gas is too dear", () => ({ RELAY_MAX_GAS_PRICE: "0.001" }), "just now, and Gavel pays at most 0.001 gwei."],
    ["the budget is spent", () => ({ RELAY_DAILY_BUDGET: "1, local:0.00001" }), "daily budget for network fees has"],
  ])("%s", async (_when, settings, why) => {
    const alice = walletOf(daos.oz5.voters[0]);
    const before = await sent();
    await reconfigure(stage, { ...usual, ...settings() });

    const step = await nextStep(link, alice.address);
    expect(step).toMatchObject({ kind: "transaction", label: "Vote For", note: expect.stringContaining(why) });
    expect(await outcomeOf(link, signedBefore)).toEqual({ state: "failed", message: expect.stringContaining(why) });
    expect(await sent()).toBe(before);
  });

  it("a call, with a rollup's data fee, would pass its share of the budget", async () => {
    const oracle = "0x420000000000000000000000000000000000000f";
    // Answers every call with 1 ETH, so each job sets 2 ETH aside.
    await node.rpc("hardhat_setCode", oracle, "0x670de0b6b3a764000060005260206000f3");
    await fund("10");
    await reconfigure(stage, { ...usual, RELAY_DAILY_BUDGET: "9" });
    const fork = await (await open("nouns-fork")).linkFor("for");
    const noteOn = async (each, account = daos.oz5.voters[0]) => (await nextStep(each, account)).note;
    const delegation = async (variant) =>
      (await servers[variant].member.command(servers[variant].channel, "delegate")).link;
    expect(await noteOn(fork)).toContain("Gavel pays");

    const first = await delegation("oz4");
    const attempt = await signFree(first, walletOf(daos.oz4.holder));
    await node.rpc("evm_setAutomine", false);
    await ask(first, "progress", attempt);
    expect(await noteOn(await delegation("bravo"), daos.bravo.holder)).toContain("The part of Gavel's daily budget");
    expect(await noteOn(fork)).toContain("The part of Gavel's daily budget");
    expect(await noteOn(link)).toContain("Gavel pays");

    await reconfigure(stage, { RELAY_DAILY_BUDGET: "5" });
    expect(await noteOn(link)).toContain("daily budget for network fees has too little left");
    await reconfigure(stage, { AUTO_EXECUTE_DAOS: "" });
    expect(await noteOn(link)).toContain("Gavel pays");

    await node.rpc("evm_setAutomine", true);
    await expect
      .poll(() => node.mine().then(() => ask(first, "progress", attempt)))
      .toMatchObject({ state: "confirmed" });
    await node.rpc("hardhat_setCode", oracle, "0x");
  });

  it("the relayer has run dry, of which the operator is warned once", async () => {
    await fund("0.00001");
    for (const voter of daos.oz5.voters) {
      expect((await nextStep(link, voter)).note).toContain("not free. Gavel's paying account is low on funds");
    }
    const warnings = stage.logged.filter((line) => line.includes("low on funds"));
    expect(warnings).toEqual([expect.stringContaining(`Send ETH to ${RELAYER.address}`)]);
    expect((await carryOut(link, daos.oz5.voters[0], stage.chain.url)).message).toContain("You voted For");
  });
});

it("stops answering a link that is asked without end, and no other", async () => {
  const { member, channel } = servers.oz5;
  const [worn, fresh] = [await member.command(channel, "link"), await member.command(channel, "link")];
  const account = penniless.address;
  const refusals = async (count, route, body) => {
    const answers = await Promise.all(Array.from({ length: count }, () => postJson(`${worn.link}/${route}`, body)));
    return answers.filter(({ error }) => error?.message.includes("used too often")).length;
  };
  expect(await refusals(310, "next", { account, chainId: 1 })).toBeGreaterThan(0);
  expect(await refusals(30, "progress", { account, ticket: "none" })).toBeGreaterThan(0);
  expect(await nextStep(fresh.link, account)).toMatchObject({ kind: "message" });
});

it("has kept the key out of its log", () => {
  expect(stage.logged.join("")).toContain("A relayed transaction was mined");
  expect(stage.logged.join("")).not.toContain(RELAYER.privateKey.slice(2));
});
