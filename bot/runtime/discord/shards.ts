import { type Client, type Guild, ShardClientUtil } from "discord.js";
import { isRefused } from "./failure.ts";

/** A part of Discord's gateway: these of `count` shards. */
export interface Shards {
  count: number;
  ids: number[];
}

/** Whether a server's events come to this process. Only then do discord.js's caches say anything about it. */
export function hearsFrom({ options, ws }: Client, guildId: string): boolean {
  return ws.shards.has(ShardClientUtil.shardIdForGuildId(guildId, options.shardCount ?? 1));
}

/** A server with its roles as they are now, whichever process has its shard. */
export function currentGuild(client: Client, guildId: string): Promise<Guild> {
  return client.guilds.fetch({ guild: guildId, force: !hearsFrom(client, guildId) });
}

/** A server that Gavel is in, or `undefined`. Of one on another process's shard, only the name is to be trusted. */
export async function knownGuild(client: Client, guildId: string): Promise<Guild | undefined> {
  if (hearsFrom(client, guildId)) return client.guilds.cache.get(guildId);
  try {
    // discord.js calls a fetched server unavailable, only because it comes without its channels.
    return Object.assign(await client.guilds.fetch(guildId), { available: true });
  } catch (error) {
    if (isRefused(error)) return undefined;
    throw error;
  }
}

/** Brings the roles, the channels and Gavel's own member up to date, where no event does that. */
export async function refreshGuild(guild: Guild): Promise<void> {
  if (hearsFrom(guild.client, guild.id)) return;
  const [channels] = await Promise.all([guild.channels.fetch(), guild.fetch(), guild.members.fetchMe({ force: true })]);
  guild.channels.cache.sweep(({ id }) => !channels.has(id));
}
