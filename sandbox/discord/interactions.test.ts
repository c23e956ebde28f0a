import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { corpus, NEEDS_CORPUS } from "../../test/support/corpus.ts";
import { checkAgainstOpenApi } from "../../test/support/openapi.ts";
import { button, connectPlainBot, option, row } from "../../test/support/plain-bot.ts";
import { startDiscord } from "./start-discord.ts";

const COMMANDS = [
  { name: "ping", description: "Ping", options: [option(3, "word", { autocomplete: true, max_length: 5 })] },
  {
    name: "dao",
    description: "DAOs",
    default_member_permissions: "32",
    options: [
      option(1, "add", {
        options: [
          option(7, "channel", { required: true, channel_types: [0] }),
          option(8, "role"),
          option(6, "user"),
          option(11, "file"),
          option(4, "block", { min_value: 0 }),
          option(3, "side", { choices: [{ name: "For", value: "for" }] }),
        ],
      }),
    ],
  },
];
const input = (custom_id, more) => ({ type: 4, style: 1, custom_id, ...more });
const labelled = (label, component) => ({ type: 18, label, component });
const refused = (request, code) => expect(request).rejects.toMatchObject({ code });

async function open(timing) {
  const discord = await startDiscord({ acknowledgeMs: 30_000, ...timing });
  const guild = discord.createGuild();
  const channel = guild.createChannel("general");
  const [member, moderator] = [guild.createMember("Member"), guild.createMember("Moderator", { moderator: true })];
  const bot = await connectPlainBot(discord);
  await bot.application.commands.set(COMMANDS);
  const close = () => bot.destroy().then(discord.close);
  return { discord, guild, channel, member, moderator, bot, close };
}

let discord, guild, channel, member, moderator, bot, close;
beforeAll(async () => {
  ({ discord, guild, channel, member, moderator, bot, close } = await open());
});
afterAll(() => close());

/** Lets `handle` answer the action that has just been started, and returns what the member sees. */
async function answer(action, handle, client = bot) {
  const [reply] = await Promise.all([action, once(client, "interactionCreate").then(([it]) => handle(it))]);
  return reply;
}
const ping = (handle) => answer(member.command(channel, "ping"), handle);

test("resolves a subcommand's options, and shows the deferred reply to its caller alone", async () => {
  const values = {
    channel,
    role: guild.botRole,
    user: member,
    file: { name: "a.csv", data: "1,2" },
    block: 7,
    side: "For",
  };
  const reply = await answer(moderator.command(channel, "dao add", values), async (it) => {
    await it.deferReply({ flags: 64 });
    const { options } = it;
    const file = await (await fetch(options.getAttachment("file").url)).text();
    const names = [
      options.getChannel("channel").name,
      options.getRole("role").name,
      options.getMember("user").displayName,
    ];
    await it.editReply(
      [options.getSubcommand(), ...names, file, options.getInteger("block"), options.getString("side")].join(" "),
    );
  });
  expect(reply).toMatchObject({ text: "add general Gavel Member 1,2 7 for", ephemeral: true });
  expect(moderator.sees(channel)).toHaveLength(1);
  expect([...member.sees(channel), ...channel.messages()]).toEqual([]);
});

test("refuses what Discord's client would not send", async () => {
  const add = (values) => expect(moderator.command(channel, "dao add", values)).rejects;
  await expect(member.command(channel, "dao add", { channel })).rejects.toThrow("may not use");
  await expect(member.command(channel, "pong")).rejects.toThrow("no command");
  await expect(member.command(channel, "ping", { word: "too long" })).rejects.toThrow("1 to 5 characters");
  await add({}).toThrow('needs the option "channel"');
  await add({ channel, colour: "red" }).toThrow('no option "colour"');
  await add({ channel, block: -1 }).toThrow("a number from 0");
  await add({ channel, side: "against" }).toThrow("one of for");
  await add({ channel: guild.createChannel("forum", { type: "forum" }) }).toThrow("kind of channel");
});

test("takes 25 suggestions and refuses 26", async () => {
  const choices = await answer(member.autocomplete(channel, "ping", "word", { word: "he" }), async (it) => {
    const list = (length) =>
      Array.from({ length }, (_, value) => ({ name: it.options.getFocused(), value: `${value}` }));
    await refused(it.respond(list(26)), 50035);
    await it.respond(list(25));
  });
  expect(choices.at(-1)).toEqual({ name: "he", value: "24" });
});

test("updates a message through its button and its select", async () => {
  const menu = { type: 3, custom_id: "menu", options: [{ label: "One", value: "1" }] };
  const components = [row(button("Next"), button("Off", { disabled: true })), row(menu)];
  const first = await ping((it) => it.reply({ content: "page 1", components, withResponse: true }));
  await expect(member.click(first, "Off")).rejects.toThrow("disabled");
  const second = await answer(member.click(first, "Next"), (it) => it.deferUpdate().then(() => it.editReply("page 2")));
  expect(second.message).toMatchObject({ id: first.message.id, text: "page 2" });
  const third = await answer(member.select(second, "One"), (it) => it.update(`chose ${it.values}`));
  expect(third.message).toMatchObject({ text: "chose 1", edits: 2 });
});

test("submits labelled and older modal inputs, within the modal's limits", async () => {
  const components = [labelled("Title", input("title")), row(input("body", { label: "Body", value: "kept" }))];
  const modal = { custom_id: "form", title: "Propose", components };
  const form = await ping(async (it) => {
    await refused(it.showModal({ ...modal, title: "x".repeat(46) }), 50035);
    await refused(it.showModal({ ...modal, components: [..."abcdef"].map((id) => labelled(id, input(id))) }), 50035);
    await it.showModal(modal);
  });
  await expect(member.submit(form)).rejects.toThrow('"Title" must be filled in');
  const reply = await answer(member.submit(form, { Title: "Pay" }), async (it) => {
    await refused(
      bot.rest.post(`/interactions/${it.id}/${it.token}/callback`, { body: { type: 9, data: modal } }),
      50035,
    );
    await it.reply(`${it.fields.getTextInputValue("title")} ${it.fields.getTextInputValue("body")}`);
  });
  expect(reply.text).toBe("Pay kept");
});

test("refuses a second answer, and fills a defer with the first follow-up", async () => {
  const reply = await ping(async (it) => {
    await refused(it.webhook.send("early"), 10015);
    await it.deferReply({ flags: 64 });
    await refused(bot.rest.post(`/interactions/${it.id}/${it.token}/callback`, { body: { type: 5 } }), 40060);
    await it.followUp("done");
  });
  expect(reply).toMatchObject({ text: "done", ephemeral: true });
});

test("refuses a late acknowledgement", async () => {
  const hasty = await open({ acknowledgeMs: 1 });
  onTestFinished(hasty.close);
  const received = once(hasty.bot, "interactionCreate");
  await expect(hasty.member.command(hasty.channel, "ping")).rejects.toThrow("did not respond");
  await refused((await received)[0].reply("late"), 10062);
});

test("refuses an edit after the token's life", async () => {
  const brief = await open({ tokenLifetimeMs: 0 });
  onTestFinished(brief.close);
  const handle = (it) => it.reply("now").then(() => refused(it.editReply("later"), 50027));
  expect((await answer(brief.member.command(brief.channel, "ping"), handle, brief.bot)).text).toBe("now");
});

describe.skipIf(!corpus)(`Discord's OpenAPI document (${NEEDS_CORPUS})`, () => {
  test("allows every answer that the stand-in accepted, and its replies", async () => {
    await ping((it) => it.reply("pong"));
    expect(checkAgainstOpenApi(discord.requests.filter(({ status }) => status < 300))).toEqual([]);
  });
});

test("takes a file in a reply's edit only where the bot may attach files", async () => {
  const bare = guild.createChannel("bare");
  bare.overwrite(guild.everyone, { deny: ["AttachFiles"] });
  await answer(member.command(bare, "ping"), async (it) => {
    await it.deferReply();
    await refused(it.editReply({ files: [{ name: "a.txt", attachment: Buffer.from("a") }] }), 50013);
    await it.editReply("No file");
  });
});
