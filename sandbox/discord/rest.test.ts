import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { corpus, NEEDS_CORPUS } from "../../test/support/corpus.ts";
import { checkAgainstOpenApi } from "../../test/support/openapi.ts";
import { button, connectPlainBot, option, row } from "../../test/support/plain-bot.ts";
import { startDiscord } from "./start-discord.ts";

let discord, bot, guild, channel;
const x = (length) => "x".repeat(length);
const many = (length, make) => Array.from({ length }, (_, index) => make(`n${index}`));
const post = (body, to = channel) => bot.rest.post(`/channels/${to.id}/messages`, { body });
const history = (query = "") => bot.rest.get(`/channels/${channel.id}/messages`, { query: new URLSearchParams(query) });
const refused = (request, code) => expect(request).rejects.toMatchObject({ code });
const startThread = (message) =>
  bot.rest.post(`/channels/${channel.id}/messages/${message.id}/threads`, { body: { name: "Talk" } });

beforeAll(async () => {
  discord = await startDiscord();
  bot = await connectPlainBot(discord, { rest: { globalRequestsPerSecond: 10_000 } });
});
beforeEach(() => {
  guild = discord.createGuild();
  channel = guild.createChannel("general");
});
afterEach(() => discord.clearFaults());
afterAll(async () => {
  await bot.destroy();
  await discord.close();
});

describe("limits", () => {
  const embed = (fields) => ({ embeds: [fields] });
  const control = (...components) => ({ components: [row(...components)] });
  const select = (options, more) => control({ type: 3, custom_id: "menu", options, ...more });
  const link = (url) => control({ type: 2, style: 5, label: "Open", url });

  test.each([
    ["content", 2000, (n) => ({ content: "🎉".repeat(n) })],
    ["nonce", 25, (n) => ({ content: "a", nonce: x(n) })],
    ["embeds", 10, (n) => ({ embeds: many(n, (title) => ({ title })) })],
    ["title", 256, (n) => embed({ title: x(n) })],
    ["author", 256, (n) => embed({ author: { name: x(n) } })],
    ["description", 4096, (n) => embed({ description: x(n) })],
    ["footer", 2048, (n) => embed({ footer: { text: x(n) } })],
    ["fields", 25, (n) => embed({ fields: many(n, (name) => ({ name, value: "v" })) })],
    ["field name", 256, (n) => embed({ fields: [{ name: x(n), value: "v" }] })],
    ["field value", 1024, (n) => embed({ fields: [{ name: "n", value: x(n) }] })],
    ["all embeds' text", 6000, (n) => ({ embeds: [{ description: x(4000) }, { footer: { text: x(n - 4000) } }] })],
    ["rows", 5, (n) => ({ components: many(n, (name) => row(button(name))) })],
    ["buttons in a row", 5, (n) => control(...many(n, button))],
    ["button label", 80, (n) => control(button(x(n)))],
    ["custom id", 100, (n) => control(button("a", { custom_id: x(n) }))],
    ["link", 512, (n) => link("https://example.org/".padEnd(n, "x"))],
    ["select options", 25, (n) => select(many(n, (value) => ({ label: value, value })))],
    ["option value", 100, (n) => select([{ label: "a", value: x(n) }])],
    ["placeholder", 150, (n) => select([{ label: "a", value: "a" }], { placeholder: x(n) })],
  ])("%s: takes %i and refuses one more", async (_, limit, make) => {
    await post(make(limit));
    await refused(post(make(limit + 1)), 50035);
    expect(channel.messages()).toHaveLength(1);
  });

  test.each([
    ["a blank message", { content: " " }, 50006],
    ["half an emoji", { content: "🎉".slice(0, 1) }, 50109],
    ["an empty field", embed({ fields: [{ name: "n", value: "" }] }), 50035],
    ["a custom id used twice", control(button("a"), button("a")), 50035],
    ["a script link", link("javascript:void(0)"), 50035],
    ["a list beside its own kind", { content: "a", allowed_mentions: { parse: ["roles"], roles: ["1"] } }, 50035],
  ])("refuses %s", (_, body, code) => refused(post(body), code));

  test("names the field at fault as Discord does", () =>
    expect(post(embed({ title: x(257) }))).rejects.toThrow("embeds[0].title[BASE_TYPE_MAX_LENGTH]"));

  test.each([
    ["an upper-case name", { name: "Vote" }],
    ["a long description", { description: x(101) }],
    ["26 options", { options: many(26, (name) => option(3, name)) }],
    ["a required option after an optional one", { options: [option(3, "a"), option(3, "b", { required: true })] }],
    ["a subcommand beside a value", { options: [option(1, "a"), option(3, "b")] }],
    [
      "choices and autocomplete",
      { options: [option(3, "a", { autocomplete: true, choices: [{ name: "a", value: "a" }] })] },
    ],
    [
      "over 8000 characters",
      { options: many(4, (it) => option(3, it, { choices: many(25, (value) => ({ name: x(99), value })) })) },
    ],
  ])("refuses a command with %s", async (_, change) => {
    const register = (it) => bot.rest.put(`/applications/${discord.botId}/guilds/${guild.id}/commands`, { body: [it] });
    await register({ name: "vote", description: "Vote" });
    await refused(register({ name: "vote", description: "Vote", ...change }), 50035);
  });

  test("serves an upload, and refuses one over 10 MiB", async () => {
    const upload = (data) =>
      bot.rest.post(`/channels/${channel.id}/messages`, {
        body: embed({ image: { url: "attachment://a.png" } }),
        files: [{ name: "a.png", data }],
      });
    const { embeds } = await upload(Buffer.from("pixels"));
    expect(await (await fetch(embeds[0].image.url)).text()).toBe("pixels");
    await refused(upload(Buffer.alloc(10 * 2 ** 20 + 1)), 40005);
  });
});

describe("permissions", () => {
  test.each([
    ["ViewChannel", 50001, () => post({ content: "a" })],
    ["SendMessages", 50013, () => post({ content: "a" })],
    ["EmbedLinks", 50013, () => post({ embeds: [{ title: "a" }] })],
    [
      "AttachFiles",
      50013,
      () => bot.rest.post(`/channels/${channel.id}/messages`, { body: {}, files: [{ name: "a", data: "a" }] }),
    ],
    ["ReadMessageHistory", 160002, ({ id }) => post({ content: "a", message_reference: { message_id: id } })],
    ["CreatePublicThreads", 50013, startThread],
    [
      "SendMessagesInThreads",
      50013,
      async () => post({ content: "a" }, await startThread(await post({ content: "b" }))),
    ],
  ])("refuses without %s, until the bot's role is allowed it", async (permission, code, attempt) => {
    const message = await post({ content: "first" });
    channel.overwrite(guild.everyone, { deny: [permission] });
    await refused(attempt(message), code);
    channel.overwrite(guild.botRole, { allow: [permission] });
    await attempt(message);
    channel.overwrite(guild.bot, { deny: [permission] });
    await refused(attempt(message), code);
  });

  test("refuses a wrong token, a deleted channel and a guild that the bot has left", async () => {
    expect((await fetch(`${discord.apiUrl}/v10/users/@me`, { headers: { authorization: "Bot no" } })).status).toBe(401);
    const other = guild.createChannel("other");
    other.delete();
    await refused(post({ content: "a" }, other), 10003);
    guild.removeBot();
    await refused(post({ content: "a" }), 50001);
    await refused(bot.rest.get(`/guilds/${guild.id}`), 10004);
  });

  test("grants only roles below the bot's, and only with Manage Roles", async () => {
    const member = guild.createMember("Member");
    const [low, high] = [guild.createRole("Low"), guild.createRole("High", { position: 15 })];
    const path = (role) => `/guilds/${guild.id}/members/${member.id}/roles/${role.id}`;
    await bot.rest.put(path(low));
    await refused(bot.rest.put(path(high)), 50013);
    expect(member.roles()).toEqual([low.id]);
    await bot.rest.delete(path(low));
    expect(member.roles()).toEqual([]);
    guild.botRole.edit({ permissions: [] });
    await refused(bot.rest.put(path(low)), 50013);
    member.leave();
    await refused(bot.rest.put(path(low)), 10007);
  });

  test("pings by content, allowed mentions and permission, and an edit inherits no allowance", async () => {
    const member = guild.createMember("Member");
    const [open, shut] = [guild.createRole("Open", { mentionable: true }), guild.createRole("Shut")];
    const content = `@everyone <@&${open.id}> <@&${shut.id}> <@${member.id}>`;
    const pinged = () => channel.messages().at(-1).pinged;
    await post({ content });
    expect(pinged()).toEqual({ everyone: false, roles: [open.id], users: [member.id] });
    channel.overwrite(guild.bot, { allow: ["MentionEveryone"] });
    const { id } = await post({ content, allowed_mentions: { roles: [shut.id] } });
    expect(pinged()).toEqual({ everyone: false, roles: [shut.id], users: [] });
    await bot.rest.patch(`/channels/${channel.id}/messages/${id}`, { body: { content } });
    expect(channel.messages().at(-1)).toMatchObject({ edits: 1, pinged: { everyone: true } });
  });

  test("delivers a DM until the member closes them", async () => {
    const member = guild.createMember("Member");
    await bot.users.send(member.id, "Hello");
    member.closeDms();
    await refused(bot.users.send(member.id, "Again"), 50007);
    expect(member.dm().messages()).toMatchObject([{ content: "Hello" }]);
  });
});

describe("channels", () => {
  test("pages history newest first, and shows none without the permission", async () => {
    const ids = [];
    for (const content of "abcde") ids.push((await post({ content })).id);
    const page = async (query) => (await history(query)).map(({ content }) => content).join("");
    expect(await page("limit=2")).toBe("ed");
    expect(await page(`limit=2&before=${ids[3]}`)).toBe("cb");
    expect(await page(`limit=2&after=${ids[0]}`)).toBe("cb");
    await refused(history("limit=101"), 50035);
    channel.overwrite(guild.bot, { deny: ["ReadMessageHistory"] });
    expect(await history()).toEqual([]);
  });

  test("honours an enforced nonce until its window passes, and keeps it out of history", async () => {
    const body = { content: "a", nonce: "once", enforce_nonce: true };
    const first = await post(body);
    expect(await post(body)).toMatchObject({ id: first.id, nonce: "once" });
    discord.expireNonces();
    await post(body);
    expect((await history()).map(({ nonce }) => nonce)).toEqual([undefined, undefined]);
  });

  test("refuses a reply to a deleted message unless told to go on", async () => {
    const gone = await post({ content: "a" });
    channel.deleteMessage(gone);
    await refused(post({ content: "b", message_reference: { message_id: gone.id } }), 50035);
    await post({ content: "b", message_reference: { message_id: gone.id, fail_if_not_exists: false } });
    expect(channel.messages()).toMatchObject([{ content: "b", replyTo: undefined }]);
  });

  test("opens one thread on a message, and reopens it with a message unless it is locked", async () => {
    const message = await post({ content: "a" });
    await startThread(message);
    await refused(startThread(message), 160004);
    const [thread] = channel.threads();
    const { id } = await post({ content: "b" }, thread);
    thread.archive();
    await refused(bot.rest.patch(`/channels/${thread.id}/messages/${id}`, { body: { content: "c" } }), 50083);
    expect((await bot.rest.get(`/channels/${channel.id}/threads/archived/public`)).threads).toHaveLength(1);
    await post({ content: "d" }, thread);
    expect((await bot.rest.get(`/guilds/${guild.id}/threads/active`)).threads).toMatchObject([{ id: message.id }]);
    thread.archive({ locked: true });
    await refused(post({ content: "e" }, thread), 160005);
  });

  test("takes only tagged posts in a forum that requires a tag", async () => {
    const forum = guild.createChannel("forum", { type: "forum", tags: ["Vote"], requireTag: true });
    const { threads, availableTags } = await bot.channels.fetch(forum.id);
    await refused(post({ content: "a" }, forum), 50008);
    await refused(threads.create({ name: "Post", message: { content: "a" } }), 40067);
    const { id } = await threads.create({
      name: "Post",
      message: { content: "a" },
      appliedTags: [availableTags[0].id],
    });
    expect(forum.threads()[0].messages()).toMatchObject([{ id, content: "a" }]);
  });

  test("publishes once, and only from an announcement channel", async () => {
    const publish = ({ id, channel_id }) => bot.rest.post(`/channels/${channel_id}/messages/${id}/crosspost`);
    const message = await post({ content: "a" }, guild.createChannel("news", { type: "announcement" }));
    await publish(message);
    await refused(publish(message), 40033);
    await refused(publish(await post({ content: "a" })), 50024);
  });
});

describe("faults", () => {
  test.each([
    ["drop-reply", 1],
    ["reset-reply", 1],
    ["error-after", 1],
    ["error-before", 0],
  ])("%s fails the request and leaves %i message", async (kind, count) => {
    discord.inject({ kind, when: ({ method }) => method === "POST" });
    await history();
    await expect(post({ content: "a" })).rejects.toThrow();
    expect(channel.messages()).toHaveLength(count);
  });

  test("a hung request has taken effect", async () => {
    discord.inject({ kind: "hang-reply" });
    const abort = new AbortController();
    const request = bot.rest.post(`/channels/${channel.id}/messages`, { body: { content: "a" }, signal: abort.signal });
    await expect.poll(() => channel.messages()).toHaveLength(1);
    abort.abort();
    await expect(request).rejects.toThrow();
  });

  test("discord.js waits out a 429 and posts once", async () => {
    discord.inject({ kind: "rate-limit" });
    await post({ content: "a" });
    expect(discord.requests.slice(-2).map(({ status }) => status)).toEqual([429, 200]);
    expect(channel.messages()).toHaveLength(1);
  });

  test("a seed strikes the same requests again", async () => {
    async function run(seed) {
      const fault = discord.inject({ kind: "error-before", rate: 0.5, seed });
      for (let turn = 0; turn < 16; turn++) await history().catch(() => {});
      fault.remove();
      return discord.requests.slice(-16).map(({ status }) => status);
    }
    expect(await run(1)).toEqual(await run(1));
    expect(await run(1)).not.toEqual(await run(2));
  });

  test.each([
    [{ global: 2 }, { "x-ratelimit-global": "true", "retry-after": "1" }],
    [{ route: { limit: 2, windowMs: 60_000 } }, { "x-ratelimit-remaining": "0", "x-ratelimit-scope": "user" }],
  ])("the rate limit %j answers 429 with its headers", async (rateLimits, headers) => {
    const limited = await startDiscord({ rateLimits });
    const get = () => fetch(`${limited.apiUrl}/v10/users/@me`, { headers: { authorization: `Bot ${limited.token}` } });
    const refusal = (await Promise.all(many(20, get))).find(({ status }) => status === 429);
    expect(Object.fromEntries(refusal.headers)).toMatchObject(headers);
    await limited.close();
  });
});

describe.skipIf(!corpus)(`Discord's OpenAPI document (${NEEDS_CORPUS})`, () => {
  test("allows every request that the stand-in accepted, and every reply", async () => {
    const at = `/guilds/${guild.id}`;
    const own = ["/users/@me", "/users/@me/guilds", "/applications/@me", `/channels/${channel.id}`];
    for (const path of [...own, at, `${at}/channels`, `${at}/roles`, `${at}/members/${discord.botId}`]) {
      await bot.rest.get(path);
    }
    const violations = checkAgainstOpenApi(discord.requests.filter(({ status }) => status < 300));
    expect(violations).toEqual([]);
    expect(checkAgainstOpenApi(discord.requests).filter((line) => line.includes(": reply"))).toEqual([]);
  });

  test("catches a bad route, query, request and reply", () => {
    const bad = { method: "POST", path: "/channels/1/messages", query: { x: "1" }, body: { content: 1 }, status: 200 };
    const violations = checkAgainstOpenApi([
      { ...bad, response: {} },
      { ...bad, path: "/nowhere" },
    ]);
    expect(violations.map((line) => /: (\w+)/.exec(line)[1])).toEqual(["query", "request", "reply", "no"]);
  });
});
