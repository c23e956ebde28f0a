import type { Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import type { ServerOptions } from "../../web/server/create-server.ts";
import { launchBrowser } from "./browser.ts";
import { BASE, createScriptedServer, type Script } from "./scripted-signing.ts";
import { installWallet, type WalletOptions } from "./wallet.ts";

const DESKTOP = { width: 900, height: 600 };

export const KEY = `0x${"11".repeat(32)}`;
export const OTHER_KEY = `0x${"22".repeat(32)}`;

/** One server and one tab for a test file, since a new tab costs more than most tests. A test fails if its page throws. */
export async function startSigningPages(options: Partial<ServerOptions> = {}) {
  const [{ app, addLink }, browser] = await Promise.all([createScriptedServer(options), launchBrowser()]);
  const origin = await app.listen({ host: "127.0.0.1", port: 0 });
  const page = await browser.newPage({ reducedMotion: "reduce" });
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  afterAll(async () => {
    await browser.close();
    await app.close();
  });

  /** A new link, not yet open. */
  async function prepare(script: Partial<Script> = {}) {
    const link = addLink(script);
    await Promise.all([page.setViewportSize(DESKTOP), page.emulateMedia({ colorScheme: "light" })]);
    onTestFinished(async () => {
      await page.unrouteAll();
      await page.removeAllListeners("request");
      expect(errors.splice(0)).toEqual([]);
    });
    return { link, page, url: `${origin}/s/${link.token}` };
  }

  /** A new link, open with one wallet. */
  async function open(script: Partial<Script> = {}, quirks: Partial<WalletOptions> = {}) {
    const tab = await prepare(script);
    const wallet = await addWallet(tab.page, quirks);
    await tab.page.goto(tab.url);
    return { ...tab, wallet };
  }

  return { prepare, open, origin };
}

/** A wallet on the scripted chain, which has no node behind it. */
export async function addWallet(page: Page, quirks: Partial<WalletOptions> = {}) {
  const wallet = await installWallet(page, { privateKey: KEY, chainId: BASE.id, fakeHash: true, ...quirks });
  onTestFinished(async () => void (await wallet.uninstall()));
  return wallet;
}

/** Presses the primary button once it has this label, and checks that there is no other. */
export async function submit(page: Pick<Page, "locator">, label: string): Promise<void> {
  const primary = page.locator("button[type=submit]");
  await expect.poll(() => primary.allTextContents()).toEqual([label]);
  await primary.press("Enter");
}

/** Waits until the page's status says this. */
export async function expectStatus(page: Pick<Page, "locator">, words: string): Promise<void> {
  await expect.poll(() => page.locator("[role=status]").textContent()).toContain(words);
}
