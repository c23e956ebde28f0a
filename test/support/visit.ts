import { expect } from "vitest";
import { accessibilityViolations } from "./accessibility.ts";
import { PHONE } from "./browser.ts";

/** A visitor's phone. `mishaps` gets each script error, and each request to anywhere but `site`. */
export async function openPhone(browser, site: string) {
  const page = await (await browser.newContext({ viewport: PHONE, locale: "en-GB" })).newPage();
  const mishaps = [];
  page.setDefaultTimeout(45_000);
  page.on("dialog", (dialog) => mishaps.push("a script ran") && dialog.dismiss());
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && mishaps.push(message.text()));
  page.on("request", (request) => request.url().startsWith(site) || mishaps.push(request.url()));
  return {
    page,
    mishaps,
    says: (text) => page.getByText(text).first().waitFor(),
    press: (name) => page.getByRole("button", { name }).first().click(),

    /** As it stands now, it fits the phone and passes axe in both colour schemes. */
    async expectUsable() {
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        expect(await accessibilityViolations(page)).toEqual([]);
      }
    },
  };
}
