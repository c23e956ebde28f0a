import { getAddress, parseEther, toQuantity, ZeroHash } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openMarket } from "../sandbox/demo/market.ts";
import { localAccount } from "../sandbox/local-chain.ts";
import { accessibilityViolations } from "./support/accessibility.ts";
import { call, pay } from "./support/actions.ts";
import { launchBrowser } from "./support/browser.ts";
import { cardSaying, cardsIn, labelsOf } from "./support/channel.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "./support/corpus.ts";
import { launch } from "./support/membership.ts";
import { preview, someone } from "./support/proposing.ts";
import { carryOut, nextStep } from "./support/signing.ts";
import { startStage } from "./support/stage.ts";
import { expectEverywhere, plain, surfacesOf } from "./support/surfaces.ts";

const [alice, bob] = [1, 2].map((index) => localAccount(index).address);
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

/** A DAO with 47.5 ETH and a quorum of 10%, whose votes stay open while the chain's time is moved about. */
async function newDao() {
  const allocations = [
    { address: alice, amount: "600" },
    { address: bob, amount: "400" },
  ];
  const rules = { voting: { delay: "2 minutes", period: "30 days", quorum: 10 }, timelock: { delay: "1 hour" } };
  const orchard = await launch(stage, { kind: "token", symbol: "GOV", cap: "1000000", allocations }, rules);
  const fund = (ether) =>
    orchard.node.send("hardhat_setBalance", [orchard.dao.timelock, toQuantity(parseEther(ether))]);
  await fund("47.5");
  return { ...orchard, ...(await surfacesOf(stage, browser, orchard, alice)), fund };
}

describe("a proposer cannot keep it off any page or card", () => {
  let orchard, dao;
  const thief = getAddress(someone());
  beforeAll(async () => {
    orchard = await newDao();
    ({ dao } = orchard);
  });

  it("a role behind 40 calls of nothing, with no tick beside it", async () => {
    const padding = times(40, () => call(someone(), "transfer(address,uint256)", [thief, 1]));
    const grant = call(dao.timelock, "grantRole(bytes32,address)", [ZeroHash, thief]);
    const { texts } = await orchard.propose("Tidy up", [...padding, grant]);
    expectEverywhere(texts, `Give ${thief} the default admin role on the treasury`, "address of 40 calls", "not mean");
    expect(Object.values(texts).join()).not.toContain("✅");
    expect(await orchard.page.locator(".icon-success, .tone-success").count()).toBe(0);
    expect(await accessibilityViolations(orchard.page)).toEqual([]);
  });

  it("a quorum behind 25 payments, and the largest of 60", async () => {
    const small = (count) => times(count, () => pay(someone(), parseEther("0.01")));
    const quorum = call(dao.governor, "updateQuorumNumerator(uint256)", [2]);
    expectEverywhere(
      (await orchard.propose("Payroll", [...small(25), quorum])).texts,
      "Change the quorum from 10% to 2%",
    );
    const { texts } = await orchard.propose("Grants", [
      ...small(20),
      ...times(40, () => pay(thief, parseEther("0.3"))),
    ]);
    expectEverywhere(
      texts,
      "Send 12.2 ETH in all to 21 addresses",
      "25.6%",
      `Largest: 12 ETH to ${thief} (never paid before)`,
    );
  });

  it("ETH that goes with a long call, votes given away, and Compound's upgrades", async () => {
    const long = call(thief, "upgradeToAndCall(address,bytes)", [thief, `0x${"ab".repeat(900)}`], parseEther("11"));
    expectEverywhere((await orchard.propose("Long", [long])).texts, `Send 11 ETH to ${thief}`);
    const giving = [
      call(dao.token, "setClaimAmount(uint256)", [parseEther("900")]),
      call(dao.token, "setSalePrice(uint256)", [1]),
    ];
    expectEverywhere(
      (await orchard.propose("Welcome", giving)).texts,
      "one claim is 90% of today's votes",
      "All but gives votes away",
    );
    const { buyFirst, collection } = await openMarket(orchard, bob);
    const compound = [
      call(buyFirst.to, "_setImplementation(address,bool,bytes)", [thief, true, "0x"]),
      call(buyFirst.to, "deployAndUpgradeTo(address,address)", [thief, collection]),
      call(collection, "_setPauseGuardian(address)", [thief]),
    ];
    const { texts } = await orchard.propose("Housekeeping", compound);
    expectEverywhere(
      texts,
      `with that at ${thief}`,
      `Replace the code of ${getAddress(collection)}`,
      `Make ${thief} the guardian`,
    );
  });

  it("a function that a member typed or attached", async () => {
    const { buyFirst } = await openMarket(orchard, bob);
    const options = {
      target: buyFirst.to,
      function: "createStream(address,uint256,address,uint256,uint256)",
      args: `${thief}, 5, token, 1, 2`,
    };
    const reply = await preview(orchard, "call", options, "Stream");
    const words = `Call createStream(${thief}, 5, the voting token`;
    expectEverywhere({ preview: plain(reply), ...(await orchard.shown(await orchard.submit("Stream", reply))) }, words);

    const method = { name: "setFee", inputs: [{ name: "harmless", type: "uint16" }] };
    const { texts } = await orchard.propose("Fee", [{ ...call(buyFirst.to, "setFee(uint16)", [30]), method }]);
    expectEverywhere(texts, "Call setFee(30) on");
  });

  it.each([
    [
      "Json",
      JSON.stringify({ title: "Json", summary: "Short.", description: "It also sells the farm." }),
      "It also sells the farm.",
    ],
    ["Front", "---\nNote: It also sells the farm.\n---\n# Front\nShort.", "It also sells the farm."],
    ["Venue", "# Venue\n1. Lisbon\n2. Berlin", "2. Berlin"],
  ])("the text of %s", async (title, description, words) => {
    const proposal = { ...(await dao.propose(bob, description)), title };
    await dao.openVoting(proposal);
    await cardSaying(orchard.channel, title, "Voting open");
    const { card, command } = await orchard.shown(proposal);
    expectEverywhere({ card, command }, words);
    const { page } = orchard;
    await page.getByText("The proposal's text, as written").click();
    expect(await page.locator(".original").innerText()).toBe(description);
    await orchard.read(orchard.pageUrl(proposal));
    await page.locator(title === "Venue" ? ".prose ol" : ".prose", { hasText: words.replace("2. ", "") }).waitFor();
    await page.getByText("The original text").click();
    expect(await page.locator(".original").innerText()).toBe(description);
  });

  it("attaches a text of which /proposal shows less than was written", async () => {
    const description = "# Hidden\nShort. <!-- It also sells the farm. -->";
    const { id } = await dao.propose(bob, description);
    await cardSaying(orchard.channel, "Hidden");
    const { message } = await orchard.command("proposal", { proposal: `${id}` });
    expect(await (await fetch(message.attachments[0].url)).text()).toBe(description);
  });
});

describe("what a proposal does is kept current", () => {
  let orchard, dao, shop, payee, big, buying, rival;
  const says = (title, words) => expect.poll(() => plain(cardsIn(orchard.channel, title)[0])).toContain(words);
  const simulations = () => stage.rpc.calls.filter(({ method, params }) => method === "eth_call" && params[2]).length;

  beforeAll(async () => {
    orchard = await newDao();
    ({ dao } = orchard);
    shop = await openMarket(orchard, bob);
    payee = getAddress(someone());
    const { to, value, data } = shop.buyFirst;
    rival = await dao.propose(alice, "# Rival", [{ to: payee, value: parseEther("20") }, shop.buyFirst]);
    await dao.openVoting(rival);
    await dao.vote(rival, alice, "for");
    await orchard.node.send("evm_increaseTime", [29 * 86_400]);
    big = (await orchard.propose("Big", [pay(payee, parseEther("46"))])).proposal;
    buying = (await orchard.propose("Buy", [{ target: to, value, calldata: data }])).proposal;
  });

  it("when another passes", async () => {
    expectEverywhere(await orchard.shown(big), "96.8%", "would succeed", "never paid before");
    await dao.closeVoting(rival);
    await says("Big", "already claim");
    await says("Buy", "already buys");
    const claimed = "Other passed proposals already claim 20.8 ETH, so not all can be paid";
    const again = await orchard.preview("Big again", [pay(payee, parseEther("46"))]);
    expectEverywhere({ ...(await orchard.shown(big)), preview: plain(again) }, claimed);
    expectEverywhere(await orchard.shown(buying), "#1 has passed, and already buys or sends NFT #1 of VIEW");
  });

  it("when another is executed", async () => {
    await dao.queue(rival);
    await dao.reachEta(rival);
    await dao.execute(rival);
    await says("Big", "would fail");
    await expect.poll(() => plain(cardsIn(orchard.channel, "Big")[0])).not.toContain("already claim");
    const texts = await orchard.shown(big);
    expectEverywhere(texts, "That is more than the treasury holds: 26.7 ETH", "would fail", "not have enough ETH");
    expect(Object.values(texts).join()).not.toMatch(/96\.8%|never paid|would succeed/);
    expect((await cardSaying(orchard.channel, "Rival", "Executed")).text).not.toMatch(/of the treasury's|imulated/);
  });

  it("warns of an address that looks like the one just paid", async () => {
    const forged = getAddress(`${payee.slice(0, 6)}${"0".repeat(32)}${payee.slice(-4)}`.toLowerCase());
    expect(plain(await orchard.preview("Again", [pay(forged, 1n)]))).toContain(`${forged} looks like ${payee}`);
  });

  it("within an hour of the chain's time, and says when that was", async () => {
    const checkedAt = async () =>
      (await (await fetch(orchard.pageUrl(big).replace("/daos", "/api/v1/daos"))).json()).effects.at;
    const before = await checkedAt();
    await orchard.fund("92");
    await orchard.node.send("evm_increaseTime", [3600]);
    await orchard.node.send("evm_mine", []);
    await says("Big", "That is 50% of the treasury's ETH");
    expect(await checkedAt()).toBeGreaterThanOrEqual(before + 3600);
    await says("Big", `Simulated <t:${await checkedAt()}:R>`);
  });

  it("not for a vote", async () => {
    await says("Buy", "0.8%");
    const before = simulations();
    await dao.vote(big, bob, "against");
    await says("Big", "Against 400 GOV");
    expect(simulations()).toBe(before);
  });

  it("keeps the last verdict and its time while the node refuses, and then catches up", async () => {
    const before = plain(cardsIn(orchard.channel, "Big")[0]);
    let refused = 0;
    stage.rpc.faults.intercept = ({ method, params }) =>
      method === "eth_call" && params[2] && ++refused ? "500" : undefined;
    await orchard.fund("460");
    await orchard.node.send("evm_increaseTime", [3600]);
    await orchard.node.send("evm_mine", []);
    await expect.poll(() => refused).toBeGreaterThan(8);
    expect(plain(cardsIn(orchard.channel, "Big")[0])).toBe(before);
    stage.rpc.faults.intercept = undefined;
    await says("Big", "That is 10% of the treasury's ETH");
  });
});

describe("a member", () => {
  let orchard, dao;
  beforeAll(async () => {
    orchard = await newDao();
    ({ dao } = orchard);
  });

  it("proposes so that nobody can submit the same first with a higher quorum", async () => {
    const reply = await orchard.preview("Mine", [pay(alice, 1n)]);
    const { to, data } = await nextStep(reply.link, alice);
    const [targets, values, calldatas, text] = dao.contract.interface.decodeFunctionData("propose", data).toArray(true);
    expect(text).toBe(`# Mine\n\nIt is worth it.\n\n#proposer=${alice.toLowerCase()}`);
    const ahead = (words) => ({
      to,
      data: dao.contract.interface.encodeFunctionData("proposeWithQuorum", [targets, values, calldatas, words, 100]),
    });
    await expect(orchard.send(bob, ahead(text))).rejects.toThrow("GovernorRestrictedProposer");

    await orchard.send(bob, ahead("# Mine\n\nIt is worth it."));
    await cardSaying(orchard.channel, "#1 Mine");
    expect((await nextStep(reply.link, alice)).note).toContain("already submitted the same text and actions, as #1");
    expect(await carryOut(reply.link, alice, stage.chain.url)).toMatchObject({
      message: expect.stringContaining("as #2"),
    });
    expect((await cardSaying(orchard.channel, "#2 Mine")).text).not.toContain("proposer=");
    expect(await nextStep(reply.link, alice)).toMatchObject({ state: "confirmed" });
  });

  it("adds a reason to a vote from a button, and is not asked to queue a signal that passed", async () => {
    const { member, channel } = orchard;
    const signal = await orchard.submit("Signal", await preview(orchard, "signal", {}, "Signal"));
    const offer = await member.click(cardsIn(channel, "Signal")[0], "For");
    const [form, late] = [await member.click(offer, "Add a reason"), await member.click(offer, "Add a reason")];
    const reasoned = await member.submit(form, { reason: " Because @everyone gains. " });
    await carryOut(reasoned.link, alice, stage.chain.url);
    const [vote] = await dao.contract.queryFilter("VoteCast", -5);
    expect(vote.args.toObject()).toMatchObject({
      proposalId: signal.id,
      support: 1n,
      reason: "Because @everyone gains.",
    });

    await dao.closeVoting(signal);
    const card = await cardSaying(channel, "Signal", "nothing needs carrying out");
    expect(labelsOf(card)).toEqual([]);
    expect(await orchard.read(orchard.pageUrl(signal))).not.toContain("with your wallet");
    expect((await member.submit(late, { reason: "Too late" })).text).toContain("Your reason, to copy: Too late");
  });
});

describe.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  it("each fits a phone's width on both pages, and has a short card", async () => {
    const orchard = await newDao();
    const { dao, channel } = orchard;
    for (const { description, targets, values, calldatas } of readCorpus("proposals.json")) {
      // Their contracts are not on this chain. Code that accepts everything has their calls read as live ones are.
      for (const target of targets) await orchard.node.send("hardhat_setCode", [target, "0x00"]);
      const calls = targets.map((to, at) => ({ to, value: BigInt(values[at]), data: calldatas[at] }));
      const proposal = await dao.propose(alice, description, calls);
      await dao.openVoting(proposal);
      const title = `#${proposal.id} `;
      const card = await cardSaying(channel, title, "Voting open");
      expect(card.text.length).toBeLessThan(1600);
      const { dashboard, signing } = await orchard.shown({ ...proposal, title });
      expect(dashboard + signing).not.toMatch(/undefined|NaN|\[object/);
    }
  });
});
