import { getAddress, parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { localAccount, reachTime } from "../../sandbox/local-chain.ts";
import { sendAs } from "../../sandbox/local-dao.ts";
import { installEns } from "../support/ens-names.ts";
import { compiled } from "../support/governors/artifacts.ts";
import { testNode } from "../support/governors/node.ts";
import { deployGovernor } from "../support/governors.ts";
import { launch } from "../support/membership.ts";
import { deploySafe } from "../support/safe.ts";
import { ask, carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const UNKNOWN_HASH = `0x${"5a".repeat(32)}`;
const deployer = localAccount(0).address;
const saying = (text) => expect.stringContaining(text);
let stage, world;

const linkTo = async (name, options) => (await world.command(name, options)).link;
const refusalOf = async (link, account) => (await nextStep(link, account)).refusal;

// The follower is of no use here, and would blur the count of a page's RPC calls.
beforeAll(async () => {
  stage = await startStage({ POLL_INTERVAL_MS: "600000" });
});

afterAll(() => stage.close());

describe("/join in a token DAO", () => {
  beforeAll(async () => {
    world = await launch(stage, {
      kind: "token",
      symbol: "GOV",
      cap: "2000",
      allocations: [{ address: "deployer", amount: "1000" }],
      allowlist: { places: 20, fee: "0.01" },
      claim: { amount: "10" },
      sale: { price: "0.1" },
    });
  });

  async function listed() {
    const account = await world.newcomer();
    await world.decide("addToAllowlist", [account]);
    return account;
  }

  it("shows the terms, and what each linked wallet would do", async () => {
    expect((await world.command("join")).text).toContain(
      [
        "Join **Orchard**",
        "- Allowlist: 20 of 20 places left, 0.01 ETH to join",
        "- Free claim: 10 GOV, once for each address",
        "- Price: 0.1 ETH for each GOV",
        "- Supply left: 1,000 of 2,000 GOV",
        "",
        "If you are new: Join the allowlist for 0.01 ETH, then claim 10 GOV for free.",
      ].join("\n"),
    );
    const linked = world.guild.createMember("linked");
    await linkWallet(linked, world.channel, localAccount(7));
    await world.decide("setBlocked", [localAccount(7).address], true);
    expect((await linked.command(world.channel, "join")).text).toMatch(/`0x14dC…9955`: This account is blocked/);
  });

  it("sells nothing through a link that was used to claim, and sells through the next", async () => {
    const account = await listed();
    const link = await linkTo("join");
    expect(await world.walk(link, account)).toEqual(["Claim 10 GOV for free", saying("received 10 GOV")]);
    expect(await world.walk(link, account)).toEqual([saying("This link is used up")]);
    expect(await nextStep(await linkTo("join"), account)).toMatchObject({
      label: "Buy 1 GOV for 0.1 ETH",
      note: saying("already claimed"),
    });
  });

  it("charges once for a link, even after the tokens are given away", async () => {
    const account = await listed();
    const link = await linkTo("join", { amount: "2.5 gov" });
    expect(await world.walk(link, account)).toEqual(["Buy 2.5 GOV for 0.25 ETH", saying("received 2.5 GOV")]);
    await sendAs(world.node, account, world.token, "transfer", deployer, parseEther("2.5"));
    expect(await world.walk(link, account)).toEqual([saying("This link is used up")]);
  });

  it("offers nothing while the first payment waits to be mined", async () => {
    const account = await listed();
    const link = await linkTo("join", { amount: "1" });
    const step = await nextStep(link, account);
    await world.node.send("evm_setAutomine", [false]);
    onTestFinished(() => world.node.send("evm_setAutomine", [true]));
    await world.send(account, step);
    expect(await nextStep(link, account)).toMatchObject({ state: "waiting", message: saying("on its way") });
    await world.node.send("evm_mine", []);
    expect(await nextStep(link, account)).toMatchObject({ state: "confirmed" });
  });

  it("works on a node that will not tell of its queue", async () => {
    const refusal = { code: -32602, message: "invalid argument 1: pending block is not available" };
    stage.rpc.faults = { intercept: ({ params }) => (params[1] === "pending" ? refusal : undefined) };
    onTestFinished(() => Object.assign(stage.rpc, { faults: {} }));
    expect((await nextStep(await linkTo("join"), await listed())).label).toBe("Claim 10 GOV for free");
  });

  it("lets one person pay for another", async () => {
    const [sponsor, friend] = [await world.newcomer(), await world.newcomer("0")];
    const offer = await world.command("join", { for: friend });
    expect(offer.text).toContain(`Pay for \`${getAddress(friend)}\``);
    expect(await world.walk(offer.link, sponsor)).toEqual([
      "Join the allowlist for 0.01 ETH",
      saying("/join to claim"),
    ]);
    expect(await world.walk(offer.link, sponsor)).toEqual([saying("is on the allowlist")]);
    expect((await world.command("join", { for: friend })).text).toContain("already on the allowlist");

    const link = await linkTo("join", { for: friend, amount: "3" });
    expect(await refusalOf(link, localAccount(7).address)).toContain("cannot pay for anyone");
    await world.walk(link, sponsor);
    expect(await world.token.getVotes(friend)).toBe(parseEther("3"));
    expect(await world.token.isAllowlisted(sponsor)).toBe(false);
  });

  it("sells no place to someone who cannot pay for the step after it", async () => {
    expect(await refusalOf(await linkTo("join", { amount: "5" }), await world.newcomer("0.3"))).toContain(
      "This takes 0.51 ETH and the network fee, but this account has 0.3 ETH",
    );
  });

  it.each([
    [{ amount: "1,000" }, "is ambiguous"],
    [{ amount: "1 eth" }, "is not an amount of GOV, which is what this number counts. Say how many you want"],
    [{ amount: "5000" }, "left. Give a smaller amount"],
    [{ for: "0x1234" }, "not an address"],
  ])("hands out no link for %j", async (options, words) => {
    const { text, link } = await world.command("join", options);
    expect([text, link]).toEqual([saying(words), undefined]);
  });

  it("refuses to buy for the DAO's own contracts, or to stake", async () => {
    expect((await world.command("join", { for: world.dao.token })).text).toContain("DAO's own contracts");
    expect((await world.command("stake", { amount: "1" })).text).toContain("Use /join");
  });

  it("confirms a Safe's purchase from its event, not from a hash or a gift", async () => {
    const owners = await Promise.all([8, 9].map((index) => world.node.getSigner(index)));
    const safe = await deploySafe(owners[0], owners);
    const account = safe.address;
    await owners[0].sendTransaction({ to: account, value: parseEther("1") });
    await world.decide("addToAllowlist", [account]);
    const link = await linkTo("join", { amount: "2" });
    const step = await nextStep(link, account);
    const progress = () => ask(link, "progress", { account, ticket: step.ticket, hash: UNKNOWN_HASH });

    await sendAs(world.node, deployer, world.token, "transfer", account, parseEther("2"));
    expect(await progress()).toMatchObject({ state: "waiting" });
    await safe.exec(step);
    expect(await progress()).toMatchObject({ state: "confirmed", message: saying("received 2 GOV") });
  });

  it("explains a price that has changed, or a sale that has closed, since the link was made", async () => {
    const account = await listed();
    const link = await linkTo("join", { amount: "1" });
    await world.decide("setSalePrice", parseEther("0.2"));
    expect(await refusalOf(link, account)).toContain("The price has risen from 0.1 ETH to 0.2 ETH");
    await world.decide("setSalePrice", 0);
    expect(await refusalOf(link, account)).toContain("sale is closed");
    await world.decide("setSalePrice", parseEther("0.05"));
    expect(await nextStep(link, account)).toMatchObject({ label: "Buy 1 GOV for 0.05 ETH", note: saying("fallen") });
  });

  it("keeps to a few requests on a node that gives ten blocks at a time, and remembers what it can no longer see", async () => {
    const account = await listed();
    const link = await linkTo("join", { amount: "1" });
    const step = await nextStep(link, account);
    const progress = () => ask(link, "progress", { account, ticket: step.ticket, hash: UNKNOWN_HASH });
    const mine = () => world.node.send("hardhat_mine", ["0x100"]);
    stage.rpc.faults = { maxBlocks: 10 };
    onTestFinished(() => Object.assign(stage.rpc, { faults: {} }));
    await mine();
    await progress();

    // The audit's first visit may fall into one count.
    const counts = [];
    while (counts.length < 2) {
      stage.rpc.calls.length = 0;
      expect(await progress()).toMatchObject({ state: "waiting" });
      counts.push(stage.rpc.count());
    }
    expect(Math.min(...counts)).toBeLessThanOrEqual(7);
    await world.send(account, step);
    await mine();
    expect(await progress()).toMatchObject({ state: "confirmed" });
    await sendAs(world.node, account, world.token, "transfer", deployer, parseEther("1"));
    expect((await nextStep(link, account)).message).toContain("This link is used up");
  });
});

it("takes an NFT sale from a full presale to the public, and on to sold out", async () => {
  world = await launch(stage, {
    kind: "nft",
    symbol: "TREE",
    cap: 4,
    walletLimit: 2,
    allowlist: { places: 1, addresses: ["deployer"] },
    presale: { price: "0.02", duration: "1 day" },
    sale: { price: "0.05" },
  });
  const [ann, bo] = [await world.newcomer(), await world.newcomer()];
  const opensAt = (await world.token.launchedAt()) + 86_400n;
  const early = await world.command("join");
  expect(early.text).toContain(`Public sale opens: <t:${opensAt}:f>`);
  expect(await refusalOf(early.link, ann)).toContain("Come back for the public sale");

  await reachTime(world.node, opensAt);
  expect(await refusalOf(early.link, ann)).toContain("risen from 0.02 ETH to 0.05 ETH");
  expect(await world.walk(await linkTo("join", { amount: "2" }), ann)).toContain("Mint 2 TREE for 0.1 ETH");
  const last = await linkTo("join");
  expect(await refusalOf(last, ann)).toContain("at most 2 to each address");
  await world.walk(last, bo);
  expect(await refusalOf(last, await world.newcomer())).toContain("Sold out");
  expect((await world.command("join")).text).toContain("Sold out: all 4 TREE");
});

describe("staking ETH", () => {
  beforeAll(async () => {
    world = await launch(stage, { kind: "stake", withdrawalDelay: "2 days" });
  });

  const waitOut = async (account) => reachTime(world.node, (await world.token.pendingWithdrawal(account)).readyAt);

  it("deposits once, says when it comes back, and pays it back", async () => {
    const wallet = localAccount(7);
    const account = wallet.address;
    await linkWallet(world.member, world.channel, wallet);
    const deposit = await linkTo("stake", { amount: "3" });
    await world.walk(deposit, account);
    expect(await world.walk(deposit, account)).toEqual([saying("This link is used up")]);

    const request = await linkTo("unstake", { amount: "1" });
    expect(await world.walk(request, account)).toEqual(["Unstake 1 ETH", saying("withdrawn in about 2 days. Use")]);
    expect(await world.walk(request, account)).toEqual([saying("1 ETH can be withdrawn in")]);
    const { readyAt } = await world.token.pendingWithdrawal(account);
    const { text, link } = await world.command("unstake");
    expect(text).toMatch(/^`0x14dC…9955`: 1 ETH can be withdrawn in.*another wallet/s);
    expect((await world.command("me")).text).toContain(
      `has 2 ETH staked. 1 ETH can be withdrawn from <t:${readyAt}:f>`,
    );
    expect((await world.command("unstake", { amount: "5" })).text).toMatch(/^\S+ This account has only 2 ETH staked/);
    expect((await world.command("delegate")).text).toMatch(/^\S+ This account already votes with its own tokens/);
    expect((await world.command("join")).text).toContain(`1 ETH gives 1 ${await world.token.symbol()}`);
    expect(await refusalOf(link, account)).toContain("can be withdrawn in");
    expect((await nextStep(await linkTo("unstake", { amount: "all" }), account)).note).toContain("wait afresh");

    await waitOut(account);
    expect((await world.command("me")).text).toContain("1 ETH can be withdrawn now.\nUse /unstake");
    expect((await world.command("unstake")).text).toMatch(/^Take back/);
    expect(await world.walk(link, account)).toEqual(["Withdraw 1 ETH", "You withdrew 1 ETH."]);
    expect(await world.walk(link, account)).toEqual([saying("This link is used up")]);
    expect(await world.node.getBalance(world.dao.token)).toBe(parseEther("2"));
  });

  it("withdraws what is ready before it unstakes more", async () => {
    const account = await world.newcomer();
    await world.walk(await linkTo("stake", { amount: "3" }), account);
    await world.walk(await linkTo("unstake", { amount: "1" }), account);
    await waitOut(account);
    expect(await world.walk(await linkTo("unstake", { amount: "all" }), account)).toEqual([
      "Withdraw 1 ETH",
      "Unstake 2 ETH",
      saying("2 ETH can be withdrawn in"),
    ]);
  });

  it("explains amounts that cannot be", async () => {
    const account = await world.newcomer("1");
    expect((await world.command("stake", { amount: "0" })).text).toContain("above zero");
    expect(await refusalOf(await linkTo("stake", { amount: "2" }), account)).toContain("this account has 1 ETH");
    expect((await nextStep(await linkTo("stake", { amount: "1" }), account)).note).toContain("too little to pay");
    expect(await refusalOf(await linkTo("unstake"), account)).toContain("nothing staked");
    await world.walk(await linkTo("stake", { amount: "0.5" }), account);
    expect(await refusalOf(await linkTo("unstake", { amount: "0.6" }), account)).toContain("only 0.5 ETH staked");
  });
});

it("stakes an ERC-20 on an exact approval, clearing an earlier one where the token insists", async () => {
  const usd = await testNode(stage.chain.url).deploy(deployer, await compiled("StrictApprovalToken"));
  const membership = { kind: "stake", asset: usd.address, withdrawalDelay: "0 seconds" };
  world = await launch(stage, membership);
  const account = await world.newcomer();
  await usd.send(deployer, "mint", account, 100_000_000);
  expect(await refusalOf(await linkTo("stake", { amount: "101" }), account)).toContain("has 100 USD, not 101 USD");

  expect(await world.walk(await linkTo("stake", { amount: "20.5" }), account)).toEqual([
    "Approve 20.5 USD",
    "Stake 20.5 USD",
    saying("You staked 20.5 USD"),
  ]);
  await usd.send(account, "approve", world.dao.token, 1);
  expect(await world.walk(await linkTo("stake", { amount: "10" }), account)).toEqual([
    "Clear the earlier approval",
    "Approve 10 USD",
    "Stake 10 USD",
    saying("You staked 10 USD"),
  ]);
  expect([...(await usd.read("allowance", account, world.dao.token))]).toEqual([0n]);

  expect(await world.walk(await linkTo("unstake"), account)).toEqual([
    "Unstake 30.5 USD",
    "Withdraw 30.5 USD",
    "You withdrew 30.5 USD.",
  ]);
  expect([...(await usd.read("balanceOf", account))]).toEqual([100_000_000n]);
});

describe("in a DAO that Gavel did not deploy", () => {
  let friend;

  beforeAll(async () => {
    friend = localAccount(9).address;
    await (await installEns(stage.chain.url))("friend", friend);
  });

  it.each([
    ["oz5", "getVotes"],
    ["oz5-nft", "getVotes"],
    ["alpha", "getCurrentVotes"],
  ])("explains joining, and delegates to oneself and then to a name, on %s", async (variant, getVotes) => {
    const { address, token, holder, share, contracts } = await deployGovernor(stage.chain.url, variant);
    const { member, channel } = await stage.server(address);
    const votesOf = async (account) => (await contracts.token.read(getVotes, account))[0];
    const explained = await member.command(channel, "join");
    expect(explained.text).toMatch(new RegExp(`${getAddress(token)}.*/delegate`, "s"));

    const { link } = await member.command(channel, "delegate");
    expect((await nextStep(link, holder)).note).toContain("cannot vote now. This gives their votes to yourself");
    expect((await carryOut(link, holder, stage.chain.url)).message).toContain("in votes that open from now on");
    expect(await votesOf(holder)).toBe(10n * share);
    expect(await refusalOf((await member.command(channel, "delegate")).link, holder)).toContain("nothing to sign");

    const named = await member.command(channel, "delegate", { to: "Friend.eth" });
    expect(named.text).toContain(friend);
    expect((await nextStep(named.link, holder)).note).toContain("from yourself to 0xa0Ee…9720");
    await carryOut(named.link, holder, stage.chain.url);
    expect([await votesOf(holder), await votesOf(friend)]).toEqual([0n, 10n * share]);
  });
});
