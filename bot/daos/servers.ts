import { Events } from "discord.js";
import type { Discord } from "../runtime/discord/connect.ts";
import { hearsFrom } from "../runtime/discord/shards.ts";
import type { SteadyContext } from "../runtime/steady-clock.ts";

/** A server that removed Gavel keeps its data this long, since that is often done only to invite it again. */
const GRACE_MS = 30 * 86_400_000;

/**
 * Pauses a server's posts while Gavel is not in it, and retries them when a moderator may have mended something.
 * Returns the way to catch up with changes that were not recorded.
 */
export function watchServers({ db, log, now, steady }: SteadyContext, { client }: Discord): () => Promise<void> {
  const report = (error: unknown) => log.error({ err: error }, "Could not record a change in a server");
  const retry = (guildId: string) => db.posts.retry(guildId, now()).catch(report);

  async function arrive(guildId: string): Promise<void> {
    if (await db.servers.markPresent(guildId)) await retry(guildId);
  }

  client.on(Events.GuildCreate, (guild) => arrive(guild.id).catch(report));
  client.on(Events.GuildDelete, (guild) => db.servers.markLeft(guild.id, steady()).catch(report));
  client.on(Events.ChannelUpdate, (_before, channel) => channel.isDMBased() || retry(channel.guildId));
  client.on(Events.GuildRoleUpdate, (_before, role) => retry(role.guild.id));

  return async () => {
    for (const guildId of await db.servers.known()) {
      if (!hearsFrom(client, guildId)) continue;
      await (client.guilds.cache.has(guildId) ? arrive(guildId) : db.servers.markLeft(guildId, steady()));
    }
  };
}

/** Deletes all that is kept for servers that removed Gavel and did not bring it back. */
export async function eraseDeparted({ db, steady }: SteadyContext): Promise<void> {
  for (const guildId of await db.servers.leftBefore(steady() - GRACE_MS)) {
    await db.transaction(async ({ daos, follows, servers }) => {
      const followed = [...(await follows.inServer(guildId)), ...(await follows.ownIn(guildId))];
      await servers.erase(guildId);
      for (const { dao } of followed) await daos.clearIfUnfollowed(dao.id);
    });
  }
}
