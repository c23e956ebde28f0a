// Runs the demo and photographs it for the docs: `node scripts/screenshots.ts [folder]`.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { startDemo } from "../cli/demo/start-demo.ts";
import { launchBrowser, PHONE } from "../test/support/browser.ts";

const DESKTOP = { viewport: { width: 1100, height: 860 } };
const HANDHELD = { viewport: { ...PHONE, height: 1120 }, deviceScaleFactor: 1.5 };

const folder = process.argv[2] ?? fileURLToPath(new URL("../docs/images", import.meta.url));
const browser = await launchBrowser();
const demo = await startDemo({ kind: "token", port: 0 }, {});

async function open(url: string, options: BrowserContextOptions): Promise<Page> {
  const context = await browser.newContext({ locale: "en-GB", timezoneId: "UTC", ...options });
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Takes the picture once the page says `words` and has nothing left to load. */
async function shoot(page: Page, name: string, words: string): Promise<void> {
  await page.getByText(words).first().waitFor();
  await page.locator(".skeleton, .icon-waiting").first().waitFor({ state: "detached" });
  await page.screenshot({ path: join(folder, `${name}.png`) });
  console.log(`${name}.png`);
}

try {
  const chat = await open(demo.chatUrl ?? "", { ...DESKTOP, colorScheme: "dark" });
  const card = chat.locator("article", { hasText: "A third of last year's harvest" });
  await card.getByText(/seconds? ago/).waitFor();
  await card.scrollIntoViewIfNeeded();
  await shoot(chat, "chat", "cider press");

  const proposalUrl = (await card.getByRole("link", { name: "Read in full" }).getAttribute("href")) ?? "";
  const daoUrl = proposalUrl.replace(/\/proposals\/\d+$/, "");
  await card.getByRole("button", { name: "For", exact: true }).click();
  const voteUrl = (await chat.getByRole("link", { name: "Confirm your vote" }).getAttribute("href")) ?? "";

  const signing = await open(voteUrl, HANDHELD);
  await signing.getByRole("button", { name: "Connect" }).click();
  await shoot(signing, "signing-phone", "You vote with");

  await shoot(await open(daoUrl, DESKTOP), "dashboard", "Results");
  await shoot(await open(proposalUrl, DESKTOP), "proposal", "Budget");
  await shoot(await open(proposalUrl, { ...HANDHELD, colorScheme: "dark" }), "proposal-phone", "Budget");
  await shoot(await open(`${daoUrl}/treasury`, DESKTOP), "treasury", "Holdings");
  await shoot(await open(`${daoUrl}/stats`, { ...DESKTOP, colorScheme: "dark" }), "stats", "The largest");
} finally {
  await browser.close();
  await demo.stop();
}
