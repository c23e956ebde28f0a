import { getAddress, parseEther, ZeroHash } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openMarket } from "../../sandbox/demo/market.ts";
import { accessibilityViolations } from "../support/accessibility.ts";
import { call, pay } from "../support/actions.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "../support/corpus.ts";
import { preview, someone } from "../support/proposing.ts";
import { startStage } from "../support/stage.ts";
import { alice, bob, expectEverywhere, plain, shownDao } from "../support/surfaces.ts";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

describe("a proposer cannot keep it off any page or card", () => {
  let orchard, dao;
  const thief = getAddress(someone());
  beforeAll(async () => {
    orchard = await shownDao(stage, browser);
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

describe.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  it("each fits a phone's width on both pages, and has a short card", async () => {
    const orchard = await shownDao(stage, browser);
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
