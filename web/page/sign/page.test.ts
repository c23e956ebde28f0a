import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Refusal } from "../../../governance/refusal.ts";
import { accessibilityViolations } from "../../../test/support/accessibility.ts";
import { PHONE } from "../../../test/support/browser.ts";
import { BASE, CONFIRMED, MESSAGE, TRANSACTION, VIEW, WAITING } from "../../../test/support/scripted-signing.ts";
import { addWallet, expectStatus, OTHER_KEY, startSigningPages, submit } from "../../../test/support/signing-page.ts";

const { open, prepare, origin } = await startSigningPages();
const ADDRESS = `0x${"ab".repeat(20)}`;

it("shows hostile text as text, within a phone's width, and fetches nothing from elsewhere", async () => {
  const hostile = `</script></title><img src=x onerror=alert(1)><!-- $& \u202e${"W".repeat(200)}`;
  const { page, url } = await prepare({
    view: {
      ...VIEW,
      heading: hostile,
      subject: hostile,
      facts: [
        { label: "Reason", text: hostile },
        { label: "Ends", unixTime: 2 ** 48 },
      ],
      actions: [{ text: hostile, decoded: false, warnings: [hostile], addresses: [] }],
      simulation: { verdict: "fails", reason: hostile },
      audience: { member: hostile, server: hostile },
      caution: hostile,
    },
    next: { state: "confirmed", message: hostile, explorerUrl: "javascript:alert(1)" },
  });
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await addWallet(page, { name: hostile });
  await page.setViewportSize({ width: 320, height: 640 });
  await page.goto(url);
  await submit(page, "Connect wallet");
  await expectStatus(page, hostile);

  expect((await page.textContent("main")).split(hostile)).toHaveLength(12);
  expect(await page.locator("img[src=x], main a").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  expect([...origins]).toEqual([origin]);
});

it("says how long is left, checksums addresses, and gives no verdict on a signal", async () => {
  const shown = async (view) => (await open({ view: { ...VIEW, ...view } })).page.textContent("main");
  const text = await shown({ expiresAt: Date.now() / 1000 + 3.5 * 86_400 + 1800 });
  expect(text).toMatch(/would succeed.*0x70997970C51812dc3A010C7d01b50e0d17dc79C8.*Link expiresin 3 days 12 hours/);
  expect(await shown({ actions: [] })).not.toContain("would succeed");
});

it("shows why a link cannot be used, with nothing to press", async () => {
  const { page } = await open({ view: new Refusal("This link has expired. Run /vote again.") });
  expect(await page.textContent("main")).toContain("This link has expired. Run /vote again.");
  expect(await page.locator("button").count()).toBe(0);
});

it("keeps the main button on a phone's screen, under a long page and in each way to sign", async () => {
  const view = { ...VIEW, actions: Array(20).fill(VIEW.actions[1]) };
  const { page, url } = await prepare({ view, next: { ...MESSAGE, message: "A long message.\n".repeat(30) } });
  await page.setViewportSize(PHONE);
  await page.goto(url);
  async function inView(label) {
    const button = page.locator(".button", { hasText: label });
    const isOnTop = (it) => {
      const { x, y, height } = it.getBoundingClientRect();
      return [y + 2, y + height - 2].every((at) => it.contains(document.elementFromPoint(x + 20, at)));
    };
    await expect.poll(() => button.evaluate(isOnTop)).toBe(true);
  }
  await inView("Open in MetaMask");
  await page.getByText("Open in Safe").click();
  await inView("Open in Safe");
  await page.getByText("Go back").click();
  await page.getByText("Use my own tool").click();
  await inView("Continue");
  await page.getByLabel("Your address").fill(ADDRESS);
  await page.keyboard.press("Enter");
  await inView("Sign in");
});

describe("finding a wallet", () => {
  it("gives a choice of two, one of them late, under one button", async () => {
    const { page, url, link } = await prepare();
    const first = await addWallet(page);
    const late = await addWallet(page, { name: "Late wallet", discovery: "late", privateKey: OTHER_KEY });
    await page.goto(url);
    await late.announce();
    await late.announce();
    await page.getByLabel("Late wallet").check();
    expect(await page.getByRole("radio").count()).toBe(2);
    expect(await accessibilityViolations(page)).toEqual([]);
    await submit(page, "Connect wallet");
    await expect.poll(() => link.signers[0]?.account).toBe(late.address);
    expect(first.requests).toEqual([]);
  });

  it("falls back to window.ethereum", async () => {
    const { page, link, wallet } = await open({}, { discovery: "legacy" });
    await submit(page, "Connect wallet");
    await expect.poll(() => link.signers[0]?.account).toBe(wallet.address);
  });

  it("offers a QR code on a desktop and open-in-wallet links on a phone when there is none", async () => {
    const { page, url } = await prepare();
    await page.goto(url);
    await page.getByRole("img", { name: "QR code of this link" }).waitFor();
    await page.setViewportSize(PHONE);
    await page.reload();
    const href = (name) => page.getByRole("link", { name }).getAttribute("href");
    expect(await href("MetaMask")).toBe(`https://link.metamask.io/dapp/${url.replace("http://", "")}`);
    expect(new URL(await href("Coinbase")).searchParams.get("cb_url")).toBe(url);
    expect(await accessibilityViolations(page)).toEqual([]);
  });

  it("finds the demo wallet, which forwards requests for the account in its cookie", async () => {
    const { page, url } = await prepare();
    const calls = [];
    await page.route("**/demo-wallet/rpc", (route) => {
      const call = route.request().postDataJSON();
      calls.push(call);
      const result = { eth_requestAccounts: [ADDRESS], eth_accounts: [ADDRESS], eth_chainId: BASE.id }[call.method];
      return route.fulfill({ json: result ? { result } : { error: { code: 4001, message: "No." } } });
    });
    await page.goto(url);
    await page.context().addCookies([{ name: "gavel_demo_account", value: ADDRESS, url: origin }]);
    await page.evaluate(readFileSync(new URL("../../../dist/sandbox/wallet/wallet.js", import.meta.url), "utf8"));
    await page.getByText("Demo wallet").waitFor();
    await submit(page, "Connect wallet");
    await submit(page, "Vote For");
    await expectStatus(page, "You declined");
    // The banner asks for the member's name on a timer of its own.
    const first = calls.find(({ method }) => method !== "demo_member");
    expect(first).toEqual({ account: ADDRESS, method: "eth_requestAccounts", params: [] });
  });
});

describe("a member's own tool", () => {
  async function enter(script, typed) {
    const tab = await open(script);
    await tab.page.getByText("Use my own tool").click();
    await tab.page.getByLabel("Your address").fill(typed);
    await submit(tab.page, "Continue");
    return tab;
  }

  it("gets the transaction to copy, and a confirmation with no hash", async () => {
    const { page, link } = await enter({ progress: WAITING }, "0x12");
    expect(await page.getByRole("alert").textContent()).toContain("Paste all of it");
    await page.getByLabel("Your address").fill(` base:${ADDRESS.toUpperCase()} `);
    await submit(page, "Continue");
    await expectStatus(page, WAITING.message);
    const values = await page.locator("textarea").evaluateAll((fields) => fields.map(({ value }) => value));
    expect(values).toEqual([TRANSACTION.to, "1000000000000000000", TRANSACTION.data]);

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy Calldata" }).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(TRANSACTION.data);
    expect(await accessibilityViolations(page)).toEqual([]);

    link.progress = CONFIRMED;
    await expectStatus(page, CONFIRMED.message);
    expect(link.signers).toMatchObject([{ account: ADDRESS, chainId: BASE.id, paid: true, take: true }]);
    expect(link.attempts[0]).toEqual({ account: ADDRESS, ticket: TRANSACTION.ticket });
  });

  it("gets the message to sign, and takes a pasted signature", async () => {
    const { page, link } = await enter({ next: MESSAGE }, ADDRESS);
    expect(await page.getByLabel("Message to sign", { exact: true }).inputValue()).toBe(MESSAGE.message);
    await page.getByLabel("Signature").fill(`0x${"EF".repeat(130)} `);
    await submit(page, "Sign in");
    await expect.poll(() => link.attempts[0]?.signature).toBe(`0x${"ef".repeat(130)}`);
  });
});

it.each(["light", "dark"])("passes axe in the %s theme, and keeps a keyboard user's place", async (colorScheme) => {
  const view = { ...VIEW, caution: "Read this first." };
  const { page } = await open({ view, progress: { ...CONFIRMED, state: "failed" } });
  await page.emulateMedia({ colorScheme });
  await submit(page, "Connect wallet");
  await submit(page, "Vote For");
  await expectStatus(page, "Failed");
  await page.keyboard.press("Tab");
  expect(await page.locator(".panel :focus").count()).toBe(1);
  expect(await accessibilityViolations(page)).toEqual([]);
});

describe("as a Safe App", () => {
  const SAFE_TX_HASH = `0x${"5a".repeat(32)}`;

  /** Chromium is handed a stand-in for the parent page, so nothing leaves this machine. */
  async function frame(parent, script, threshold = 2) {
    const tab = await prepare(script);
    await tab.page.context().grantPermissions(["local-network-access"]);
    const answers = {
      getSafeInfo: { safeAddress: ADDRESS, chainId: BASE.id, threshold },
      sendTransactions: { safeTxHash: SAFE_TX_HASH },
      signMessage: threshold > 1 ? { safeTxHash: SAFE_TX_HASH } : { messageHash: SAFE_TX_HASH },
      getOffChainSignature: "0x1234",
    };
    const body = `<script>
      asked = [];
      onmessage = ({ data: { id, method, params }, source }) => {
        asked.push({ method, params });
        source.postMessage({ id, success: true, version: "9.1.0", data: ${JSON.stringify(answers)}[method] }, "*");
      };
    </script><iframe src="${tab.url}" width="900" height="900"></iframe>`;
    await tab.page.route(`${parent}/**`, (route) => route.fulfill({ contentType: "text/html", body }));
    const failed = [];
    tab.page.on("requestfailed", (request) => failed.push([request.url(), request.failure().errorText]));
    await tab.page.goto(parent);
    return { ...tab, failed, app: tab.page.frameLocator("iframe") };
  }

  it("proposes the transaction to the Safe", async () => {
    const { page, app, link } = await frame("https://app.safe.global", {});
    await submit(app, "Connect wallet");
    await submit(app, "Vote For");
    await expectStatus(app, "Confirmed");
    const txs = [{ to: TRANSACTION.to, data: TRANSACTION.data, value: "1000000000000000000" }];
    expect(await page.evaluate("asked.at(-1)")).toEqual({ method: "sendTransactions", params: { txs } });
    expect(link.attempts).toEqual([{ account: ADDRESS, ticket: TRANSACTION.ticket, hash: SAFE_TX_HASH }]);
  });

  it.each([
    [2, "0x"],
    [1, "0x1234"],
  ])("signs in with a threshold of %i as %s", async (threshold, signature) => {
    const { app, link } = await frame("https://app.safe.global", { next: MESSAGE }, threshold);
    await submit(app, "Connect wallet");
    await submit(app, "Sign in");
    await expect.poll(() => link.attempts[0]?.signature).toBe(signature);
  });

  it("is not drawn in any other site's frame", async () => {
    const { url, failed } = await frame("http://localhost", {});
    await expect.poll(() => failed).toEqual([[url, "net::ERR_BLOCKED_BY_RESPONSE"]]);
  });
});
