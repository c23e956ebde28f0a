import { Contract, getAddress, parseEther } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao, sendAs } from "../../sandbox/local-dao.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { startStage } from "../support/stage.ts";
import { openPhone } from "../support/visit.ts";
import { installWallet } from "../support/wallet.ts";

const [alice, bob, carol, dave] = [1, 2, 3, 4].map(localAccount);
const crowd = Array.from({ length: 45 }, (_, index) => `0x${`${index + 10}`.repeat(20)}`);
const TOKEN = ["function delegate(address)", "function transfer(address,uint256)"];
let stage, browser, page, mishaps, says, press, expectUsable, dao, token, home, payments, open;

const urlOf = ({ id }) => `${home}/proposals/${id}`;
const mark = () => page.locator(".freshness").textContent();
const isCurrent = () => expect.poll(mark).toMatch(/^Up to date/);
const voters = () => page.locator(".card", { hasText: "Download as CSV" }).locator(".account");
const delegate = (from, to) => sendAs(dao.node, from, token, "delegate", to);

async function impersonate(account) {
  await dao.node.send("hardhat_impersonateAccount", [account]);
  await dao.node.send("hardhat_setBalance", [account, "0xffffffffffffffff"]);
}

async function visit(url) {
  await page.goto(url);
  await isCurrent();
}

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
  const allocations = [alice, bob, carol, dave].map(({ address }, at) => ({ address, amount: `${400 - at * 100}` }));
  dao = await deployLocalDao(stage.chain.url, {
    name: "Roofers",
    membership: { kind: "token", symbol: "ROOF", allocations },
    voting: { delay: "1 hour", period: "3 days", quorum: 10 },
    timelock: { delay: "1 day" },
  });
  token = new Contract(dao.token, TOKEN, dao.node);
  home = `${stage.url}/daos/31337:${dao.governor}`;

  payments = [];
  for (const name of ["a ladder", "nails", "slates"])
    payments.push(await dao.propose(alice.address, `# Buy ${name}`, [{ to: crowd[0], value: parseEther("1") }]));
  await dao.openVoting(payments[2]);
  for (const payment of payments) await dao.vote(payment, alice.address, "for");
  await dao.closeVoting(payments[2]);
  for (const payment of payments) await dao.queue(payment);
  await dao.reachEta(payments[2]);

  open = await dao.propose(bob.address, `# Mend the roof\n\n${"It leaks.\n\n".repeat(60)}`);
  await dao.openVoting(open);
  for (const voter of crowd) await impersonate(voter);
  for (const voter of crowd.slice(0, 41)) await dao.vote(open, voter, "abstain");

  await stage.server(dao.governor);
  ({ page, mishaps, says, press, expectUsable } = await openPhone(browser, stage.url));
  await installWallet(page, { privateKey: alice.privateKey, rpcUrl: stage.chain.url });
});

afterEach(() => expect(mishaps.splice(0)).toEqual([]));
afterAll(() => Promise.all([browser.close(), stage.close()]));

describe("a payment", () => {
  const balance = () => page.locator(".holdings > li b").first().textContent();

  it("is never listed beside the balance from before it, in a treasury that is opened again at once", async () => {
    await visit(`${home}/treasury`);
    expect(await balance()).toBe("10");
    await page.goto("about:blank");
    await dao.execute(payments[0]);
    const state = async () => (await (await fetch(urlOf(payments[0]).replace("/daos", "/api/v2/daos"))).json()).state;
    await expect.poll(state).toBe("executed");

    await page.goto(`${home}/treasury`);
    await page.locator(".direction").first().waitFor();
    expect(await balance()).toBe("9");
  });

  it("reaches a DAO's page and its ledger while they are open", async () => {
    await visit(home);
    await dao.execute(payments[1]);
    await expect.poll(balance).toBe("8");
    await visit(`${home}/ledger`);
    await dao.execute(payments[2]);
    await says("Buy slates");
  });

  it("reaches an open ledger though it left the balance as it was", async () => {
    await impersonate(dao.timelock);
    await dao.node.send("evm_setAutomine", [false]);
    await sendAs(dao.node, alice.address, token, "transfer", dao.timelock, parseEther("7"));
    const data = token.interface.encodeFunctionData("transfer", [alice.address, parseEther("7")]);
    await dao.node.send("eth_sendTransaction", [
      { from: dao.timelock, to: dao.token, data, gas: "0x80000", maxPriorityFeePerGas: "0x0" },
    ]);
    await dao.node.send("evm_setAutomine", [true]);
    await dao.node.send("evm_mine", []);
    await says("+7 ROOF");
    await says("−7 ROOF");
    await isCurrent();
  });
});

it("shows a new vote below Show more, and leaves the focus where it was", async () => {
  await visit(urlOf(open));
  for (const shown of [40, 41]) {
    await press("Show more");
    await expect.poll(() => voters().count()).toBe(shown);
  }
  const focused = () => page.evaluate(() => document.activeElement.getAttribute("href"));
  const before = await focused();
  expect(before).toBe(`/users/${crowd[0]}`);

  await dao.vote(open, carol.address, "for");
  await says("42 votes");
  await expect.poll(() => voters().count()).toBe(42);
  expect(await focused()).toBe(before);
});

it("keeps the order, the rows and the place in a list across Back, and the first two in a copied link", async () => {
  await visit(urlOf(open));
  await press("Newest");
  await expect.poll(() => voters().count()).toBe(20);
  await press("Show more");
  await expect.poll(() => voters().count()).toBe(40);
  await voters().nth(33).scrollIntoViewIfNeeded();
  const [link, rows, top] = [page.url(), await voters().allTextContents(), await page.evaluate("scrollY")];
  expect(top).toBeGreaterThan(3000);

  await voters().nth(33).click();
  await says("Participation");
  await page.goBack();
  await expect.poll(() => voters().allTextContents()).toEqual(rows);
  await expect.poll(() => page.evaluate("scrollY")).toBe(top);

  await page.goto("about:blank");
  await page.goto(link);
  await expect.poll(() => voters().allTextContents()).toEqual(rows);
  expect(await page.getByRole("button", { name: "Newest" }).getAttribute("aria-pressed")).toBe("true");
});

it.each(["/foo", "/proposals/5", "/users/", "/daos/x/y/z"])("answers %s with a page", async (path) => {
  expect((await page.goto(stage.url + path)).status()).toBe(404);
  expect(await page.textContent("h1")).toBe("Nothing was found here");
  await page.getByRole("link", { name: "See all DAOs" }).waitFor();
});

describe("the mark of freshness", () => {
  it("goes when the phone is offline, and comes back with what happened meanwhile", async () => {
    await visit(urlOf(open));
    await page.context().setOffline(true);
    await expect.poll(mark).toMatch(/^As of/);
    await says("This page may be out of date");
    await expectUsable();

    await dao.vote(open, crowd[41], "against");
    await page.context().setOffline(false);
    await says("43 votes");
    await isCurrent();
    expect(await page.getByText("may be out of date").count()).toBe(0);
  });

  it("goes while the node fails, and the error goes when it recovers", async () => {
    await visit(`${home}/treasury`);
    stage.rpc.faults.down = true;
    await expect.poll(mark).toMatch(/^As of/);
    stage.wait(60_000);
    await page.reload();
    await says("The last attempt to read the chain failed");

    stage.rpc.faults.down = false;
    await isCurrent();
    expect(await page.locator(".callout", { hasText: /failed|behind/ }).count()).toBe(0);
  });

  it("holds behind a proxy that passes no stream on", async () => {
    await page.route("**/changes?*", (route) => route.abort());
    await visit(urlOf(open));
    await dao.vote(open, crowd[42], "against");
    await says("44 votes");
    await page.unrouteAll();
  });

  it("holds in more tabs than a browser has connections", async () => {
    const tabs = [];
    for (let count = 0; count < 7; count++) {
      tabs.push(await page.context().newPage());
      await tabs.at(-1).goto(stage.url);
      await tabs.at(-1).getByText("Up to date").waitFor();
    }
    await dao.vote(open, crowd[43], "against");
    for (const tab of tabs) await tab.getByText("48 votes").waitFor();
    await Promise.all(tabs.map((tab) => tab.close()));
  });
});

describe("voting power", () => {
  it("is followed by Delegates and by an address's page, which has a record of a holder who delegated", async () => {
    await visit(`${home}/delegates`);
    await says("4 delegates");
    await delegate(dave.address, carol.address);
    await says("3 delegates");

    await visit(`${stage.url}/users/${dave.address}`);
    await says(/It holds 100 ROOF, and has delegated them to 0x90F7/);
    await expectUsable();
    await delegate(dave.address, dave.address);
    await says("It holds 100 ROOF, and votes with them itself.");
  });

  it("has no rank where it is the treasury's, which is labelled", async () => {
    await delegate(bob.address, dao.timelock);
    await visit(`${home}/delegates`);
    const row = page.locator(".rows > li", { has: page.locator(`[title="${getAddress(dao.timelock)}"]`) });
    await row.getByText("The treasury").waitFor();
    expect(await page.locator(".rank").allTextContents()).toEqual(["1", "", "2", "3"]);
    await expectUsable();

    await row.getByRole("link").click();
    await says("This is the DAO's own contract");
    expect(await page.getByRole("button", { name: "Delegate" }).count()).toBe(0);
  });
});

it("reads a treasury only every few minutes once a quarter of the day's calls are used, and says how old it is", async () => {
  await visit(`${home}/treasury`);
  const db = await openDatabase(stage.env.DATABASE_URL);
  await db.scans.addDebt(31337, 8 * 3_600_000, Date.now());
  await db.close();
  await dao.node.send("evm_mine", []);
  await expect.poll(mark).toMatch(/^As of/);
  stage.wait(5 * 60_000);
  await isCurrent();
  stage.wait(8 * 3_600_000);
});

describe("a vote from the dashboard", () => {
  const button = () => page.getByRole("button", { name: "Vote with your wallet" });

  it("has its button in view all down the page, which leads to the choices if none is made", async () => {
    await visit(urlOf(open));
    for (const top of [0, 1500, 100_000]) {
      await page.evaluate((y) => scrollTo(0, y), top);
      const { y, height } = await button().boundingBox();
      expect([y > 0, y + height <= PHONE.height]).toEqual([true, true]);
    }
    await button().click();
    const choices = () => page.getByRole("radio", { name: "For" }).boundingBox();
    await expect.poll(async () => (await choices()).y).toBeGreaterThanOrEqual(0);
  });

  it("shows the reason's limit, and keeps a longer one for its writer to shorten", async () => {
    await page.getByRole("radio", { name: "For" }).check();
    await page.getByLabel("up to 1,000 characters").fill("a".repeat(1003));
    await says("3 too many");
    await expectUsable();
    await button().click();
    expect(await page.getByLabel("Reason").evaluate((box) => box.validationMessage)).toBe(
      "Shorten it by 3 characters.",
    );
  });

  it("keeps the choice and the reason on the way back from the signing page", async () => {
    await page.getByLabel("Reason").fill("It leaks on my desk");
    await button().click();
    await page.waitForURL("**/s/*");
    await page.goBack();
    expect(await page.getByLabel("Reason").inputValue()).toBe("It leaks on my desk");
    expect(await page.getByRole("radio", { name: "For" }).isChecked()).toBe(true);
  });

  it("leads back to the proposal, and never to Discord or a command, however it ends", async () => {
    await button().click();
    await page.waitForURL("**/s/*");
    const link = page.url();
    await press("Connect");
    await press("Vote For");
    await says("You voted For");
    const words = async () => (await page.textContent("main")).match(/Discord| \/[a-z]+/g);
    expect(await words()).toBeNull();
    await page.getByRole("link", { name: "Back to the proposal" }).click();
    await says("It leaks on my desk");

    await page.getByRole("radio", { name: "Against" }).check();
    await button().click();
    await page.waitForURL("**/s/*");
    const unused = page.url();
    await visit(urlOf(open));
    await button().focus();
    await dao.closeVoting(open);
    await button().waitFor({ state: "detached" });
    expect(await page.evaluate(() => document.activeElement.querySelector("h2").textContent)).toBe("Result");

    await page.goto(unused);
    await says("The DAO's page shows what is open.");
    expect(await words()).toBeNull();
    stage.wait(2 * 3_600_000);
    await page.goto(link);
    await says("This link has expired");
    expect(await words()).toBeNull();
    await page.getByRole("link", { name: "Back to the proposal" }).waitFor();
  });
});
