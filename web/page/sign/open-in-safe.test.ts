import { getAddress } from "ethers";
import { expect, it } from "vitest";
import { accessibilityViolations } from "../../../test/support/accessibility.ts";
import { PHONE } from "../../../test/support/browser.ts";
import { BASE, ETHEREUM, VIEW } from "../../../test/support/scripted-signing.ts";
import { startSigningPages } from "../../../test/support/signing-page.ts";

const { prepare } = await startSigningPages();
const SAFE = getAddress(`0x${"ab".repeat(20)}`);
const UNNAMED = { ...BASE, id: 146, name: "Chain 146" };

async function openForm(chains) {
  const { page, url } = await prepare({ view: { ...VIEW, chains } });
  await page.setViewportSize(PHONE);
  await page.goto(url);
  await page.getByRole("button", { name: "Open in Safe" }).click();
  const field = page.getByLabel("Your Safe's address");
  return {
    page,
    field,
    href: () => page.getByRole("link", { name: "Open in Safe" }).getAttribute("href"),
    hrefFor: (name) => `https://app.safe.global/apps/open?safe=${name}:${SAFE}&appUrl=${encodeURIComponent(url)}`,
    async problemWith(typed) {
      await field.fill(typed);
      await field.press("Enter");
      return page.getByRole("alert").textContent();
    },
  };
}

it("opens this link in the Safe that the member names, however they copied it", async () => {
  const { field, href, hrefFor } = await openForm([BASE]);
  for (const typed of [SAFE.toLowerCase(), ` base:${SAFE} `, `https://app.safe.global/home?safe=base%3A${SAFE}`]) {
    await field.fill(typed);
    expect(await href(), typed).toBe(hrefFor("base"));
  }
});

it("follows the link on Enter", async () => {
  const { page, field, hrefFor } = await openForm([BASE]);
  await page.context().route("https://app.safe.global/**", (route) => route.fulfill({ body: "Safe" }));
  await field.fill(SAFE);
  const [tab] = await Promise.all([page.context().waitForEvent("page"), field.press("Enter")]);
  await tab.waitForURL(hrefFor("base"));
  await tab.close();
});

it("lets the member choose among a link's networks", async () => {
  const { page, field, href, hrefFor } = await openForm([BASE, ETHEREUM]);
  await field.fill(SAFE);
  await page.getByLabel("Network").selectOption("Ethereum");
  expect(await href()).toBe(hrefFor("eth"));
});

it("says what is wrong with half an address, or a Safe on another network", async () => {
  const { page, problemWith } = await openForm([BASE]);
  expect(await problemWith(SAFE.slice(0, -1))).toContain("paste all of it");
  expect(await problemWith(`eth:${SAFE}`)).toContain("Use one on Base");
  expect(await accessibilityViolations(page)).toEqual([]);
  await page.getByRole("button", { name: "Go back" }).click();
  expect(await page.textContent("main")).toContain("No wallet in this browser");
});

it("takes the short name from the member on a network that it has none for", async () => {
  const { field, href, hrefFor, problemWith } = await openForm([UNNAMED]);
  expect(await problemWith(SAFE)).toContain("short name in front");
  await field.fill(`sonic:${SAFE}`);
  expect(await href()).toBe(hrefFor("sonic"));
});
