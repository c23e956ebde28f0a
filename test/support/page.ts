import { PHONE } from "./browser.ts";
import { installWallet } from "./wallet.ts";

/** Opens a link on a phone that has this wallet and no cookies. */
export async function openLink(browser, link, walletOptions) {
  const page = await (await browser.newContext({ viewport: PHONE })).newPage();
  page.setDefaultTimeout(45_000);
  const wallet = await installWallet(page, walletOptions);
  await page.goto(link);
  return {
    page,
    wallet,
    /** Presses the page's one primary button, once it has this label. */
    press: (label) => page.locator("button[type=submit]", { hasText: label }).click(),
    says: (text) => page.getByText(text).first().waitFor(),
  };
}

/** Connects, presses `label`, and waits for the page to say `outcome`. */
export async function signOnPage(browser, link, walletOptions, label, outcome) {
  const { page, press, says } = await openLink(browser, link, walletOptions);
  await press("Connect");
  await press(label);
  await says(outcome);
  await page.context().close();
}
