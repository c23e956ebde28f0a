import { type Client, type Guild, ShardClientUtil } from "discord.js";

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
