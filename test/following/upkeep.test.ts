import { getAddress, parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openMarket } from "../../sandbox/demo/market.ts";
import { pay } from "../support/actions.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, cardsIn, labelsOf } from "../support/channel.ts";
import { preview, someone } from "../support/proposing.ts";
import { queryOf } from "../support/rows.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";
import { alice, bob, expectEverywhere, plain, shownDao } from "../support/surfaces.ts";

let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

describe("what a proposal does is kept current", () => {
  let orchard, dao, shop, payee, big, buying, rival;
  const says = (title, words) => expect.poll(() => plain(cardsIn(orchard.channel, title)[0])).toContain(words);
  const simulations = () => stage.rpc.calls.filter(({ method, params }) => method === "eth_call" && params[2]).length;

  beforeAll(async () => {
    orchard = await shownDao(stage, browser);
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

  it("after an upgrade from the first release, which stored only sentences", async () => {
    const actions = [{ text: "Send 46 ETH to 0x12ab…34cd", decoded: true, warnings: ["Spends 96.8%"], addresses: [] }];
    const analysis = JSON.stringify({ actions, simulation: { verdict: "succeeds" } });
    await queryOf(stage, `update proposals set insight = '${analysis}' where title = 'Big'`);
    const { command, dashboard, signing } = await orchard.shown(big);
    expectEverywhere({ command, dashboard, signing }, "Spends 96.8%", "Send 46 ETH to 0x12ab…34cd");
    await queryOf(stage, "update proposals set insight_due = 0 where title = 'Big'");
    await expect
      .poll(async () => plain(await orchard.command("proposal", { proposal: "Big" })))
      .toContain("That is 50%");
  });

  it("keeps the last verdict and its time while the node refuses, and then catches up", async () => {
    const read = async () => plain(await orchard.command("proposal", { proposal: "Big" }));
    const before = await read();
    let refused = 0;
    stage.rpc.faults.intercept = ({ method, params }) =>
      method === "eth_call" && params[2] && ++refused ? "500" : undefined;
    await orchard.fund("460");
    await orchard.node.send("evm_increaseTime", [3600]);
    await orchard.node.send("evm_mine", []);
    await expect.poll(() => refused).toBeGreaterThan(8);
    expect(await read()).toBe(before);
    stage.rpc.faults.intercept = undefined;
    await says("Big", "That is 10% of the treasury's ETH");
  });
});

describe("a member", () => {
  let orchard, dao;
  beforeAll(async () => {
    orchard = await shownDao(stage, browser);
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
