import { tmpdir } from "node:os";
import { expect, it, onTestFinished } from "vitest";
import { startDiscord } from "../../sandbox/discord/start-discord.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { spawnGavel } from "../support/process.ts";

function demo(args, env = {}) {
  const gavel = spawnGavel(["demo", ...args], env, tmpdir());
  onTestFinished(() => gavel.kill("SIGTERM"));
  return gavel;
}

it("prints one URL, on which a visitor with no wallet votes, moves time on and sees the result", async () => {
  const gavel = demo([]);
  await gavel.says("http://");
  const urls = gavel.output().match(/http:\S+/g);
  expect(urls).toHaveLength(1);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ viewport: PHONE });
  context.setDefaultTimeout(45_000);
  const chat = await context.newPage();
  await chat.goto(urls[0]);
  await chat.getByText("Gavel sandbox").waitFor();
  await chat.getByText("cider press").first().waitFor();
  await chat.getByRole("button", { name: "Carol" }).click();
  await chat.locator("[aria-pressed=true]", { hasText: "Carol" }).waitFor();
  await chat.reload();
  await chat.getByText("Which tree for the east field?").first().waitFor();

  await chat.getByRole("button", { name: "For", exact: true }).last().click();
  const [page] = await Promise.all([context.waitForEvent("page"), chat.getByText("Confirm your vote").click()]);
  for (const label of ["Connect", "Vote For"]) await page.locator("button[type=submit]", { hasText: label }).click();
  await page.getByText("You voted For").waitFor();
  await page.getByText("you sign as Carol").waitFor();
  expect(await page.locator(".panel h2").textContent()).toBe("0x90F7…b906");
  expect(await page.getByText("Back to Discord").getAttribute("href")).toContain(`${urls[0]}/?channel=`);

  await chat.getByText("Elected: Bob and Carol").first().waitFor();
  await chat.getByRole("button", { name: "1. January" }).click();
  await chat.getByText(/You voted January on .* with 2,000 SEED/).waitFor();

  await chat.getByLabel("Message").fill("/vote 5 against too dear, for now");
  await chat.keyboard.press("Enter");
  const typed = ["proposal", "choice", "reason"].map((name) => chat.getByLabel(name, { exact: true }).inputValue());
  expect(await Promise.all(typed)).toEqual(["5", "against", "too dear, for now"]);

  for (let day = 0; day < 3; day++) await chat.getByRole("button", { name: "+1 day" }).click();
  await chat.getByText(/Passed: #\d+ Build a community cider press/).waitFor();
  expect((await gavel.kill("SIGINT")).code).toBe(0);
});

it("uses the Discord that DISCORD_TOKEN is for, and moves time on at Enter", async () => {
  const discord = await startDiscord({ acknowledgeMs: 20_000 });
  onTestFinished(discord.close);
  const guild = discord.createGuild();
  const channel = guild.createChannel("proposals");
  const gavel = demo(["--kind", "members"], { DISCORD_TOKEN: discord.token, DISCORD_API_URL: discord.apiUrl });
  await gavel.says("Press Enter");

  const [governor] = /0x[0-9a-f]{40}/.exec(gavel.output());
  await guild.createMember("mod", { moderator: true }).command(channel, "dao add", { governor, channel });
  await cardSaying(channel, "cider press", "Voting open");
  gavel.child.stdin.write("\n");
  await gavel.says("Moved on: #");
});

it("runs a space with no chain, on which a visitor ranks, moves time on and sees the result", async () => {
  const gavel = demo(["--kind", "snapshot"]);
  await gavel.says("http://");
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ viewport: PHONE });
  context.setDefaultTimeout(45_000);
  const chat = await context.newPage();
  await chat.goto(/http:\S+/.exec(gavel.output())[0]);
  await chat.getByText("Share out the matching fund").first().waitFor();

  await chat.getByRole("button", { name: "Vote", exact: true }).first().click();
  const [page] = await Promise.all([context.waitForEvent("page"), chat.getByText("Open your ballot").click()]);
  for (const name of ["Plum", "Apple", "Pear", "Quince", "Continue"])
    await page.getByRole("button", { name, exact: true }).click();
  for (const label of ["Connect", "Vote"]) await page.locator("button[type=submit]", { hasText: label }).click();
  await page.getByText("You voted (1) Plum").waitFor();

  for (let day = 0; day < 3; day++) await chat.getByRole("button", { name: "+1 day" }).click();
  await chat.getByText("Winner: Pear").first().waitFor();
  expect(await gavel.kill("SIGINT")).toMatchObject({ code: 0, output: expect.not.stringContaining('"level"') });
});

it("names the kinds when given another", async () => {
  expect(await demo(["--kind", "cats"]).ended).toEqual({
    code: 1,
    output: "--kind must be one of: token, nft, stake, members, snapshot.\n",
  });
});
