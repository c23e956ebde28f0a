import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { launchBrowser } from "../support/browser.ts";
import { startStage } from "../support/stage.ts";
import { openPhone } from "../support/visit.ts";
import { installWallet } from "../support/wallet.ts";

const SCRIPT = "<img src=x onerror=alert(1)>";
const SYMBOL = "<script>";
const DESCRIPTION = `# Mend "the" roof </title>
</script><script>alert(1)</script>

**Slates** first: [Vote here](https://evil.example/vote), [or here](javascript:alert(1)).

![The roof](https://images.example/roof.png)

| Part | Price |
|---|--:|
| ${"wide".repeat(30)} | 12 |`;

const [alice, bob, carol] = [1, 2, 3].map(localAccount);
const crowd = Array.from({ length: 21 }, (_, index) => `0x${`${index + 10}`.repeat(20)}`);
let stage, browser, page, mishaps, says, press, expectUsable, dao, home, passed, open;

const urlOf = ({ id }) => `${home}/proposals/${id}`;

/** `gavel deploy` takes only a plain symbol, but anyone else's token can have any. */
async function renameToken(...symbols) {
  const [from, to] = symbols.map((symbol) => Buffer.from(symbol).toString("hex"));
  for (let slot = 0; slot < 10; slot++) {
    const word = await dao.node.getStorage(dao.token, slot);
    await dao.node.send("hardhat_setStorageAt", [dao.token, `0x${slot}`, word.replace(from, to)]);
  }
}

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
  const allocations = [alice, bob, carol].map(({ address }, index) => ({ address, amount: `${500 - index * 200}` }));
  dao = await deployLocalDao(stage.chain.url, {
    name: SCRIPT,
    membership: { kind: "token", symbol: "ROOFROOF", allocations },
    voting: { delay: "1 hour", period: "3 days", quorum: 40 },
    timelock: { delay: "1 day" },
  });
  await renameToken("ROOFROOF", SYMBOL);
  home = `${stage.url}/daos/31337:${dao.governor}`;

  passed = await dao.propose(alice.address, "# Buy a ladder", [{ to: crowd[0], value: 10n ** 18n }]);
  await dao.openVoting(passed);
  await dao.vote(passed, alice.address, "for");
  for (const voter of crowd) {
    await dao.node.send("hardhat_impersonateAccount", [voter]);
    await dao.node.send("hardhat_setBalance", [voter, "0xffffffffffffffff"]);
    await dao.vote(passed, voter, "abstain");
  }
  await dao.closeVoting(passed);
  open = await dao.propose(bob.address, DESCRIPTION);
  await dao.openVoting(open);
  await dao.vote(open, bob.address, "against", SCRIPT);
  await dao.propose(bob.address, "# Tangled");

  ({ page, mishaps, says, press, expectUsable } = await openPhone(browser, stage.url));
  await installWallet(page, { privateKey: alice.privateKey, rpcUrl: stage.chain.url });
});
afterEach(() => expect(mishaps.splice(0)).toEqual([]));
afterAll(() => Promise.all([browser.close(), stage.close()]));

it("says how to add a DAO until one is followed", async () => {
  await page.goto(stage.url);
  await says("A moderator adds one in Discord");
  await stage.server(dao.governor);
  const state = async () => (await (await fetch(`${stage.url}/api/v1/daos`)).json()).items[0].sync.state;
  await expect.poll(state, { interval: 250 }).toBe("synced");
});

describe("each page fits a phone, passes axe in light and dark, and shows", () => {
  it.each([
    ["the DAOs", () => stage.url, [SCRIPT, "3 proposals · 23 votes", "1 open"]],
    [
      "a DAO",
      () => home,
      [
        "Up to date",
        "Buy a ladder",
        "Still to be queued",
        "10 ETH",
        "lasts 3 days",
        "For must exceed Against.",
        `360 ${SYMBOL} (40% of the supply)`,
      ],
    ],
    ["a proposal", () => urlOf(open), ["Slates", `300 ${SYMBOL} · 100%`, "Votes over time", "Voting opened", SCRIPT]],
    ["the treasury", () => `${home}/treasury`, ["10 ETH", "1 ETH promised", "Buy a ladder", "Balance over time"]],
    ["the ledger", () => `${home}/ledger`, ["Balances", "Closing"]],
    ["delegates", () => `${home}/delegates`, ["3 delegates", `500 ${SYMBOL}`, "55.5%"]],
    ["statistics", () => `${home}/stats`, ["1 of 1 decided", `900 ${SYMBOL}`, "55.5% of the supply · 22 voters"]],
    ["an address", () => `${stage.url}/users/${bob.address}`, [`300 ${SYMBOL}`, "50%", "Against", "Tangled"]],
    ["what is not there", () => `${home}/proposals/99`, ["This DAO has no such proposal"]],
  ])("%s", async (_name, url, texts) => {
    await page.goto(url());
    for (const text of texts) await says(text);
    await page.locator(".skeleton").first().waitFor({ state: "detached" });
    await expectUsable();
  });
});

it("puts the open vote before one that has yet to open, and filters past proposals", async () => {
  await page.goto(home);
  await says("Buy a ladder");
  expect(await page.getByRole("heading", { level: 3 }).allTextContents()).toEqual([
    expect.stringContaining("#2 Mend"),
    "#3 Tangled",
  ]);
  await press("Defeated");
  await says("No proposal has had this result");
});

describe("a description", () => {
  it("is formatted, while its HTML stays text, its links show their hosts and its images wait", async () => {
    const response = await page.goto(urlOf(open));
    const prose = page.locator(".prose");
    expect(await prose.locator("strong").textContent()).toBe("Slates");
    expect(await prose.textContent()).toMatch(/<\/script><script>alert\(1\)<\/script>.*Vote here \(evil\.example\)/s);
    expect(await prose.locator("a").evaluateAll((links) => links.map(({ href }) => href))).toEqual([
      "https://evil.example/vote",
    ]);
    expect(await page.locator("main :is(img, script)").count()).toBe(0);
    expect(await page.locator('meta[property="og:title"]').getAttribute("content")).toBe('#2 Mend "the" roof </title>');
    expect(response.headers()["content-security-policy"]).toMatch(
      /default-src 'none';script-src 'self';style-src 'self';/,
    );
  });
});

it("shows a list's next page", async () => {
  await page.goto(urlOf(passed));
  const voters = page.locator(".rows .account");
  await expect.poll(() => voters.count()).toBe(20);
  await press("Show more");
  await expect.poll(() => voters.count()).toBe(22);
  expect(new Set(await voters.allTextContents()).size).toBe(22);
});

it("shows that it is loading, then why it failed, and tries again by itself", async () => {
  const asked = Promise.withResolvers();
  await page.route("**/api/v2/**/stats", (route) => asked.promise.then(() => route.abort()));
  await page.goto(`${home}/stats`);
  await says("Loading…");
  asked.resolve();
  await says("Gavel cannot be reached");
  await page.getByRole("button", { name: "Try again" }).waitFor();
  await page.unrouteAll();
  await says("Pass rate");
});

it("says what to do if its script does not load, and not otherwise", async () => {
  await page.route("**/assets/dashboard-*.js", (route) => route.abort(), { times: 1 });
  await page.goto(home);
  expect(await page.textContent("body > p")).toContain("reload it");
  await page.goto(`${stage.url}/users/${alice.address.toLowerCase()}`);
  expect(await page.textContent("h1")).toBe("0x7099…79C8");
  expect(await page.getByText("reload it").count()).toBe(0);
});

it("says when it is behind the chain", async () => {
  const behind = async () => {
    await page.goto(home);
    await says("Results");
    return page.getByText("Gavel is behind on").count();
  };
  stage.rpc.faults.down = true;
  await expect.poll(() => stage.logged.join()).toContain("Could not follow the chain");
  stage.wait(600_000);
  await expect.poll(behind, { interval: 500 }).toBe(1);
  stage.rpc.faults.down = false;
  await expect.poll(behind, { interval: 500 }).toBe(0);
});

it("takes a vote by keyboard, through the signing page, and shows it on the way back", async () => {
  await page.goto(urlOf(open));
  await page.getByRole("radio", { name: "For" }).focus();
  await page.keyboard.press("Space");
  await page.getByLabel("Reason").waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type("It leaks");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await press("Connect");
  await press("Vote For");
  await says("You voted For");
  expect((await dao.contract.proposalVotes(open.id)).forVotes).toBe(500n * 10n ** 18n);

  await page.goBack();
  await says(`500 ${SYMBOL} · 62.5%`);
  await says("It leaks");
});

it("queues and then executes a proposal that passed", async () => {
  async function carryOut(step, outcome) {
    await page.goto(urlOf(passed));
    await press(`${step} with your wallet`);
    await page.waitForURL("**/s/*");
    await press("Connect");
    await press(step);
    await says(outcome);
  }
  await carryOut("Queue", /is queued/i);
  await page.goto(urlOf(passed));
  await says(/It can be executed in (1 day|23 hours)/);
  await dao.reachEta(passed);
  await carryOut("Execute", /(is|was|been) executed/i);
  expect(await dao.contract.state(passed.id)).toBe(7n);
});
