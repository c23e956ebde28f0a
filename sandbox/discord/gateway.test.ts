import { GatewayIntentBits } from "discord.js";
import { afterEach, beforeEach, expect, test } from "vitest";
import { connectPlainBot } from "../../test/support/plain-bot.ts";
import { startDiscord } from "./start-discord.ts";

let discord, bot;
beforeEach(async () => {
  discord = await startDiscord({ shards: 2 });
});
afterEach(async () => {
  await bot?.destroy();
  await discord.close();
});

test("spreads 1,000 guilds over the shards", async () => {
  for (let count = 0; count < 1000; count++) discord.createGuild().createChannel("general");
  bot = await connectPlainBot(discord, { shards: "auto" });
  expect(bot.guilds.cache.partition(({ shardId }) => shardId === 0).map(({ size }) => size)).toEqual([500, 500]);
  expect(bot.channels.cache.size).toBe(1000);
});

test("refuses a privileged intent", async () => {
  await expect(connectPlainBot(discord, { intents: [GatewayIntentBits.GuildMembers] })).rejects.toThrow(
    "disallowed intents",
  );
});

test("keeps the bot's cache in step with guilds, overwrites and removals", async () => {
  bot = await connectPlainBot(discord);
  const guild = discord.createGuild();
  const channel = guild.createChannel("general");
  const maySend = () => bot.channels.cache.get(channel.id)?.permissionsFor(discord.botId).has("SendMessages");
  await expect.poll(maySend).toBe(true);
  channel.overwrite(guild.botRole, { deny: ["SendMessages"] });
  await expect.poll(maySend).toBe(false);
  channel.delete();
  await expect.poll(maySend).toBeUndefined();
  guild.removeBot();
  await expect.poll(() => bot.guilds.cache.size).toBe(0);
});

test("hides a channel that the bot cannot view, until a role or an overwrite lets it", async () => {
  const guild = discord.createGuild();
  const channel = guild.createChannel("staff");
  channel.overwrite(guild.botRole, { deny: ["ViewChannel"] });
  channel.overwrite(guild.createRole("Staff"), { allow: ["ManageMessages"] });
  bot = await connectPlainBot(discord);
  const cached = () => {
    const { name, flags, permissionOverwrites } = bot.channels.cache.get(channel.id);
    return [name, flags.bitfield, permissionOverwrites.cache.map(({ id, deny }) => [id, ...deny])];
  };
  const hidden = ["___hidden___", 1 << 17, [[guild.id, "ViewChannel"]]];
  expect(cached()).toEqual(hidden);
  expect(await bot.rest.get(`/guilds/${guild.id}/channels`)).toEqual([]);

  guild.botRole.edit({ permissions: ["Administrator"] });
  await expect.poll(cached).toMatchObject(["staff", 0, { length: 2 }]);
  guild.botRole.edit({ permissions: [] });
  await expect.poll(cached).toEqual(hidden);
  channel.overwrite(guild.botRole, {});
  await expect.poll(cached).toMatchObject(["staff", 0, { length: 2 }]);
});

test.each([
  ["reconnect", { identified: 1, resumed: 1 }],
  ["disconnect", { identified: 1, resumed: 1 }],
  ["invalidate", { identified: 2, resumed: 0 }],
])("the bot catches up after %s", async (control, stats) => {
  const guild = discord.createGuild();
  bot = await connectPlainBot(discord, { ws: { buildIdentifyThrottler: () => ({ async waitForIdentify() {} }) } });
  discord.gateway[control]();
  const missed = guild.createChannel("missed");
  await expect.poll(discord.gateway.stats).toEqual({ connected: 1, ...stats });
  await expect.poll(() => bot.channels.cache.has(missed.id)).toBe(true);
});
