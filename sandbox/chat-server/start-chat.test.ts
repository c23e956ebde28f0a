import { get } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser, PHONE } from "../../test/support/browser.ts";
import { button, connectPlainBot, option, row } from "../../test/support/plain-bot.ts";
import { startDiscord } from "../discord/start-discord.ts";
import { startChat } from "./start-chat.ts";

const START = 1_800_000_000;
const DEADLINE = START + 3 * 86_400;
const WALLETS = [`0x${"1".repeat(40)}`, `0x${"2".repeat(40)}`];
const SIDES = [{ name: "For", value: "for" }];
const COMMANDS = [
  {
    name: "vote",
    description: "Vote on a proposal",
    options: [
      option(3, "proposal", { autocomplete: true }),
      option(3, "choice", { choices: SIDES }),
      option(11, "file"),
    ],
  },
  { name: "propose", description: "Write a proposal", default_member_permissions: "32" },
];

let discord, bot, chat, browser, channel, members;

async function respond(it) {
  const tell = (content, more) => it.reply({ content, flags: 64, ...more });
  if (it.isAutocomplete()) return it.respond([{ name: "#7 Fund the audit", value: "7" }]);
  if (it.isStringSelectMenu()) return tell(`Picked ${it.values}`);
  if (it.isModalSubmit()) return tell(`Drafted ${it.fields.getTextInputValue("title")}`);
  if (it.isButton()) {
    return tell("Sign your vote.", {
      components: [row({ type: 2, style: 5, label: "Sign", url: `${chat.url}/?sign` })],
    });
  }
  if (it.commandName === "propose") {
    const title = { type: 18, label: "Title", component: { type: 4, style: 1, custom_id: "title" } };
    return it.showModal({ custom_id: "form", title: "New proposal", components: [title] });
  }
  const file = await (await fetch(it.options.getAttachment("file").url)).text();
  return tell(`Voted ${it.options.getString("choice")} on ${it.options.getString("proposal")} with ${file}`);
}

beforeAll(async () => {
  discord = await startDiscord({ acknowledgeMs: 30_000 });
  const guild = discord.createGuild({ name: "Example DAO" });
  channel = guild.createChannel("governance");
  members = [guild.createMember("Holder"), guild.createMember("Steward", { moderator: true })];
  bot = await connectPlainBot(discord);
  await bot.application.commands.set(COMMANDS);
  bot.on("interactionCreate", respond);
  let now = START;
  const controls = {
    now: async () => now,
    async advance(seconds) {
      now += seconds;
    },
    nextDeadline: async () => (now < DEADLINE ? { label: "#7 closes", at: DEADLINE } : null),
    walletOf: (id) => WALLETS[members.findIndex((it) => it.id === id)],
  };
  [chat, browser] = await Promise.all([startChat({ discord, guild, members, controls }), launchBrowser()]);
});
afterAll(async () => {
  await Promise.all([browser.close(), chat.close(), bot.destroy()]);
  await discord.close();
});

test("a member reads a card, votes, moves time on, and hands over to a moderator", async () => {
  const page = await browser.newPage();
  const press = (name) => page.getByRole("button", { name }).first().click();
  const log = () => expect.poll(async () => (await page.getByRole("log").innerText()).replace(/\n+/g, "\n"));
  const wallet = () =>
    expect.poll(async () => (await page.context().cookies()).find(({ name }) => /account/.test(name))?.value);
  await page.goto(chat.url);
  await wallet().toBe(WALLETS[0]);

  const description = `**Bold** \\*plain\\* <img src=x> [no](javascript:x) <@${members[0].id}>\n> A \`quote\`\n-# Small print`;
  const card = await bot.channels.cache.get(channel.id).send({
    embeds: [{ title: "#7 Fund the audit", description, fields: [{ name: "Closes", value: `<t:${DEADLINE}:R>` }] }],
    components: [
      row(button("For", { style: 3 }), button("Against", { style: 4 })),
      row({ type: 3, custom_id: "more", placeholder: "More", options: [{ label: "Voters", value: "voters" }] }),
    ],
  });
  await log().toContain("Bold *plain* <img src=x> [no](javascript:x) @Holder\nA quote\nSmall print\nCloses\nin 3 days");
  expect(await page.locator(".embed :is(img, a)").count()).toBe(0);

  await press("For");
  await log().toMatch(/Only you can see this\s+Sign your vote/);
  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Sign" }).click(),
  ]);
  await tab.waitForURL(/\?sign$/);
  await tab.close();
  await page.getByLabel("More").selectOption("Voters");
  await log().toContain("Picked voters");

  await page.getByLabel("Message").fill("/");
  expect(await page.locator(".menu strong").allInnerTexts()).toEqual(["/vote"]);
  await press("/vote");
  await press("#7 Fund the audit");
  await page.getByLabel("choice").selectOption("For");
  await page.getByLabel("file").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("é,2") });
  await press("Run");
  await log().toContain("Voted for on 7 with é,2");

  await press("+1 day");
  await log().toContain("in 2 days");
  await press("To the next deadline");
  await log().toContain("1 second ago");

  await page.setViewportSize(PHONE);
  await press("Steward");
  await wallet().toBe(WALLETS[1]);
  await log().not.toContain("Sign your vote");
  await page.reload();
  await expect.poll(() => page.locator(".members [aria-pressed=true]").innerText()).toMatch(/Steward\s+Moderator/);
  await wallet().toBe(WALLETS[1]);
  const openForm = () =>
    page
      .getByLabel("Message")
      .fill("/propose")
      .then(() => press("Send"));
  await openForm();
  await page.getByLabel("Title").fill("a grant");
  await press("Cancel");
  await openForm();
  await press("Submit");
  await log().toContain("Drafted a grant");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);

  await (await card.startThread({ name: "Talk" })).send("In the thread");
  await press("Open the thread");
  await log().toContain("In the thread");
  const back = row({ type: 2, style: 5, label: "Go to the proposal", url: card.url });
  await bot.users.send(members[1].id, { content: "A reminder", components: [back] });
  await press("Direct messages");
  await log().toContain("A reminder");
  await page.getByRole("link", { name: "Go to the proposal" }).click();
  await log().toContain("#7 Fund the audit");

  const sizes = await page
    .locator("button:not(.mention), .button, input, select")
    .evaluateAll((all) => all.map((it) => [it.textContent, Math.min(it.offsetWidth, it.offsetHeight)]));
  expect(sizes.length).toBeGreaterThan(10);
  expect(sizes.filter(([, size]) => size < 44)).toEqual([]);
});

test.each([
  [{}, 200],
  [{ host: "example.org" }, 403],
  [{ origin: "https://example.org" }, 403],
  [{ origin: "http://127.0.0.1:1" }, 403],
])("answers the headers %j with %i", async (headers, status) => {
  const response = await new Promise((resolve) => get(`${chat.url}/api/view`, { headers }, resolve));
  expect(response.resume().statusCode).toBe(status);
});
