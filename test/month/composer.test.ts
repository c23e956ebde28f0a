import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { accessibilityViolations } from "../support/accessibility.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { composerOn } from "../support/composer.ts";
import { ALICE, openOrchard } from "../support/month.ts";
import { openLink } from "../support/page.ts";
import { filledIn, preview, someone } from "../support/proposing.ts";
import { startSourcify } from "../support/sourcify.ts";
import { signThrough, withSpaces } from "../support/space-stage.ts";
import { startStage } from "../support/stage.ts";

let stage, browser, sourcify, orchard, channel, member, page, composer, press, says;

beforeAll(async () => {
  sourcify = await startSourcify();
  [stage, browser] = await Promise.all([startStage({ SOURCIFY_URL: sourcify.url }), launchBrowser()]);
  orchard = await openOrchard(stage);
  ({ channel } = orchard);
  ({ page, press, says } = await openLink(browser, stage.url, {
    privateKey: ALICE.privateKey,
    rpcUrl: stage.chain.url,
  }));
  composer = composerOn(page);
});
beforeEach(async () => {
  member = orchard.guild.createMember(`m${someone().slice(2, 12)}`);
  await page.unrouteAll();
});
afterAll(() => Promise.all([browser.close(), stage.close(), sourcify.close()]));

const newLink = async () => (await member.command(channel, "propose compose")).link;
const saved = () => composer.status().toBe("Saved");

it("edits the draft that Discord's forms edit, and leaves out of those what has grown too long", async () => {
  const to = someone();
  const first = await preview({ member, channel }, "transfer", { to, amount: "1" }, "Mend the fence");
  const opened = await member.click(first, "Open the composer");
  await page.goto(opened.link);
  expect([await composer.title.inputValue(), await composer.action(1).getByLabel("Amount").inputValue()]).toEqual([
    "Mend the fence",
    "1",
  ]);

  await composer.fill(1, { Amount: "1,000" });
  await composer.action(1).getByText("is ambiguous").waitFor();
  await composer.fill(1, { Amount: "11" });
  await composer.outlook().toMatch(/Send 11 ETH.*would fail/s);
  await composer.text.fill(`## Why\n<img src=x onerror=alert(1)> It **fell**.\n\n${"Posts. ".repeat(1000)}`);
  await page.getByRole("button", { name: "Preview" }).click();
  await page.locator(".preview strong", { hasText: "fell" }).waitFor();
  expect(await page.locator(".preview img").count()).toBe(0);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    expect(await accessibilityViolations(page)).toEqual([]);
  }
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
  await saved();

  const again = await member.click(opened, "Preview");
  const form = await member.click(again, "Edit");
  expect(filledIn(form)).toEqual({ title: "Mend the fence", to, amount: "11", token: "" });
  await orchard.submit((await member.submit(form, { amount: "2" })).link);
  expect((await orchard.newest()).text).toContain("Posts. ".repeat(999));
  await page.reload();
  await says("Submitted as #1");
});

it("keeps what was typed through Back, a lost network, a lost reply and a reload", async () => {
  await page.goto(await newLink());
  await composer.title.fill("Through it all");
  await press("Review and submit");
  await says("Submit a proposal");
  await page.goBack();
  expect(await composer.title.inputValue()).toBe("Through it all");

  await page.context().setOffline(true);
  await composer.text.fill("Typed on the train.");
  await composer.status().toBe("Kept on this device only");
  await page.context().setOffline(false);
  await saved();

  await page.route("**/save", (route) => route.fetch().then(() => route.abort()));
  await composer.text.fill("Gavel has this, and its reply is lost.");
  await composer.status().toBe("Kept on this device only");
  await page.unrouteAll();
  await page.route("**/save", (route) => route.abort());
  await composer.text.fill("Gavel never got this.");
  await page.reload();
  expect(await composer.text.inputValue()).toBe("Gavel never got this.");
  await page.unrouteAll();
  await saved();
  expect(await page.evaluate("localStorage.length")).toBe(0);
  expect((await member.click(await member.command(channel, "propose compose"), "Preview")).text).toContain(
    "Gavel never got this.",
  );
});

it("asks which version stands when a second tab has changed the draft", async () => {
  const link = await newLink();
  const other = await page.context().newPage();
  await Promise.all([page.goto(link), other.goto(link)]);
  const second = composerOn(other);
  await second.title.fill("From the second tab");
  await second.status().toBe("Saved");
  await press("Review and submit");
  await says("was changed elsewhere");
  await composer.title.fill("From the first tab");
  await page.getByRole("button", { name: "Keep this one" }).click();
  await saved();
  await second.text.fill("More");
  await other.getByRole("button", { name: "Use the other" }).click();
  await expect.poll(() => second.title.inputValue()).toBe("From the first tab");
  await other.close();
});

it("takes 100,000 characters, and keeps a longer text without saving it", async () => {
  await page.goto(await newLink());
  await composer.title.fill("At the limit");
  await composer.text.fill("word ".repeat(20_001));
  await says("has 100,005 characters, and a proposal takes 100,000");
  await composer.status().toBe("Kept on this device only");
  await composer.text.fill("語".repeat(100_000));
  await press("Review and submit");
  await says("nodes take no transaction over 128 KB");
  await composer.text.fill("word ".repeat(20_000));
  await press("Review and submit");
  await says("Submit a proposal");
  expect((await orchard.submit(page.url())).state).toBe("confirmed");
});

it("fills a call from a verified contract's functions, and offers only what this DAO has", async () => {
  const token = await orchard.token("TestERC20");
  sourcify.verify(token.address, "Coin", JSON.parse(token.abi.formatJson()));
  await page.goto(await newLink());
  await composer.add("Setting");
  const settings = await composer.action(1).getByLabel("Name").locator("option").allTextContents();
  expect([settings.includes("Sale price"), settings.includes("Limit per wallet")]).toEqual([true, false]);
  await composer.add("Contract call");
  await composer.outlook().toContain("Action 1 is not ready");
  await composer.action(1).getByRole("button", { name: "Remove" }).click();

  await composer.fill(1, { Target: token.address });
  await page.getByLabel("Functions of Coin").selectOption({ label: "mint(address,uint256)" });
  await composer.fill(1, { to: ALICE.address, amount: "2.5e18" });
  await composer.outlook().toContain("Mint 2.5 TST20");
  await page.reload();
  await expect.poll(() => composer.action(1).getByLabel("amount", { exact: true }).inputValue()).toBe("2.5e18");
});

it("writes for Snapshot, with its choices in place of actions", async () => {
  const space = await withSpaces(stage).space();
  await page.goto((await space.member.command(space.channel, "propose compose")).link);
  expect(await page.getByRole("heading", { name: "Actions" }).count()).toBe(0);
  await composer.title.fill("Which tree?");
  await composer.text.fill("Oak. ".repeat(1500));
  await page.getByLabel("Choices").fill("Oak; Ash; Elm");
  await page.getByLabel("Type").selectOption("approval");
  await composer.outlook().toMatch(/Approval.*1. Oak · 2. Ash · 3. Elm/s);
  await press("Review and submit");
  await says("Submit a proposal");
  expect(await signThrough(page.url(), ALICE, { block: 5 })).toMatchObject({
    state: "confirmed",
    message: expect.stringContaining("is submitted"),
  });

  await cardSaying(space.channel, "Which tree?");
  await page.goto((await space.member.command(space.channel, "propose copy", { proposal: "Which tree?" })).link);
  expect([await page.getByLabel("Choices").inputValue(), await page.getByLabel("Type").inputValue()]).toEqual([
    "Oak; Ash; Elm",
    "approval",
  ]);
});

it("opens no signing page with its link, and no composer with a signing link", async () => {
  const links = [
    (await newLink()).replace("/c/", "/s/"),
    (await member.command(channel, "link")).link.replace("/s/", "/c/"),
  ];
  for (const link of links) expect(await (await fetch(link)).text()).toContain("This link is not valid");
  expect(stage.logged.join("")).not.toMatch(/\/c\/[\w-]{48}/);
});

it("keeps what is typed after its link has expired, and saves it through the next", async () => {
  await page.goto(await newLink());
  await composer.title.fill("Overnight");
  await saved();
  stage.wait(25 * 3_600_000);
  await composer.text.fill("Written the next morning.");
  await says("This link has expired");
  await page.reload();
  expect(await page.getByLabel("Your text").inputValue()).toBe("# Overnight\n\nWritten the next morning.");
  await page.goto(await newLink());
  await saved();
  await page.reload();
  expect(await composer.text.inputValue()).toBe("Written the next morning.");
});
