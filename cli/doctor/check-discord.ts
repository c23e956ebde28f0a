import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "discord.js";
import { pino } from "pino";
import { channelProblem } from "../../bot/feed/channel-access.ts";
import { connectDiscord, DISCORD_UNREACHABLE, lastingRefusal } from "../../bot/runtime/discord/connect.ts";
import type { LoginLimit } from "../../bot/runtime/discord/login-limit.ts";
import type { FollowedChannel } from "../../db/stores/health.ts";
import { Refusal } from "../../governance/refusal.ts";
import { oneLine } from "../../governance/text/cut.ts";
import { plural } from "../../governance/text/format.ts";
import type { Config } from "../config.ts";
import { type Finding, findingsOn } from "./finding.ts";

const PATIENCE_MS = 30_000;

async function checkChannels(client: Client, followed: FollowedChannel[]): Promise<Finding[]> {
  const { ok, warn, fail } = findingsOn("Channels");
  const channels = [...new Map(followed.map((channel) => [channel.channelId, channel])).values()];
  if (channels.length === 0) return [ok("No server follows a DAO yet. A moderator does that with /dao add.")];

  async function check({ guildId, channelId }: FollowedChannel): Promise<Finding[]> {
    try {
      const problem = await channelProblem(client, guildId, channelId);
      const { name } = await client.guilds.fetch(guildId);
      return problem ? [fail(oneLine(`In ${name} (${guildId}): ${problem}`))] : [];
    } catch (error) {
      return lastingRefusal(error)
        ? [warn(`Gavel has been removed from server ${guildId}. Invite it again, or leave it to be forgotten.`)]
        : [fail(`Discord did not answer about server ${guildId}. Try again.`)];
    }
  }
  const problems = (await Promise.all(channels.map(check))).flat();
  const well = channels.length - problems.length;
  return well > 0 ? [ok(`Gavel can post in ${plural(well, "channel")}.`), ...problems] : problems;
}

/** Logs in as `gavel start` would. It answers no command and posts nothing, so a running Gavel is not disturbed. */
export async function checkDiscord(config: Config, channels: FollowedChannel[]): Promise<Finding[]> {
  const { ok, warn, fail } = findingsOn("Discord");
  // One shard's login shows all that every shard's would, and a large bot's would take minutes.
  const shards = config.DISCORD_SHARD_COUNT ? { count: config.DISCORD_SHARD_COUNT, ids: [0] } : undefined;
  const shortage: Finding[] = [];
  function onLoginLimit({ allows, waitMs, text }: LoginLimit): void {
    if (!allows) throw new Refusal(`${text} It will not log in until then.`);
    if (waitMs > 0) shortage.push(warn(text));
  }
  const options = { token: config.DISCORD_TOKEN, apiUrl: config.DISCORD_API_URL, shards, onLoginLimit };
  const login = connectDiscord(options, pino({ level: "silent" })).catch(
    (error: unknown) => (error instanceof Refusal ? error : lastingRefusal(error))?.message ?? DISCORD_UNREACHABLE,
  );
  const discord = await Promise.race([login, sleep(PATIENCE_MS, DISCORD_UNREACHABLE, { ref: false })]);
  if (typeof discord === "string") return [fail(discord)];
  try {
    const { client } = discord;
    return [
      ok(`The token is for ${oneLine(client.user.username)}.`),
      ...shortage,
      ...(await checkChannels(client, channels)),
    ];
  } finally {
    await discord.close();
  }
}
