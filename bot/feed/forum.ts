import {
  type APIThreadChannel,
  ChannelFlags,
  ChannelType,
  type Client,
  type ForumChannel,
  type GuildForumTag,
  PermissionFlagsBits,
  type RESTGetAPIChannelUsersThreadsArchivedResult,
  type RESTGetAPIGuildThreadsResult,
  Routes,
  SnowflakeUtil,
} from "discord.js";
import type { Post } from "../../governance/posts/post.ts";
import { refreshGuild } from "../runtime/discord/shards.ts";
import type { Courier } from "./courier.ts";

const FITTING_TAG = /propos|govern|vot/i;

/** The channel if it is a forum, else `null`. */
export async function forumOf(
  client: Client,
  place: Pick<Post, "guildId" | "channelId">,
): Promise<ForumChannel | null> {
  // discord.js gives no channel of a server that it does not know, as one on another process's shard.
  await client.guilds.fetch(place.guildId);
  const channel = await client.channels.fetch(place.channelId);
  if (channel?.type !== ChannelType.GuildForum) return null;
  await refreshGuild(channel.guild);
  return channel;
}

export function needsTag(forum: ForumChannel): boolean {
  return forum.flags.has(ChannelFlags.RequireTag);
}

/** The tag for Gavel's posts, where a forum requires one: the first that speaks of proposals, or else the first. */
export function requiredTag(forum: ForumChannel): GuildForumTag | undefined {
  if (!needsTag(forum)) return undefined;
  const moderates = forum.permissionsFor(forum.client.user)?.has(PermissionFlagsBits.ManageThreads);
  const usable = forum.availableTags.filter(({ moderated }) => moderates || !moderated);
  return usable.find(({ name }) => FITTING_TAG.test(name)) ?? usable[0];
}

async function archivedSince({ rest }: Courier, forum: ForumChannel, since: number): Promise<APIThreadChannel[]> {
  const found: APIThreadChannel[] = [];
  const query = new URLSearchParams({ limit: "100" });
  for (;;) {
    const route = Routes.channelThreads(forum.id, "public");
    const page = (await rest.get(route, { query })) as RESTGetAPIChannelUsersThreadsArchivedResult;
    found.push(...(page.threads as APIThreadChannel[]));
    const oldest = found.at(-1)?.thread_metadata?.archive_timestamp;
    if (!page.has_more || !oldest || Date.parse(oldest) < since) return found;
    query.set("before", oldest);
  }
}

/** The ids of the posts that the bot has opened in a forum since a time, archived or not. */
export async function ownPostsSince(courier: Courier, forum: ForumChannel, since: number): Promise<string[]> {
  const active = (await courier.rest.get(Routes.guildActiveThreads(forum.guildId))) as RESTGetAPIGuildThreadsResult;
  return [...(active.threads as APIThreadChannel[]), ...(await archivedSince(courier, forum, since))]
    .filter(({ parent_id, owner_id }) => parent_id === forum.id && owner_id === courier.client.user.id)
    .map(({ id }) => id)
    .filter((id) => SnowflakeUtil.timestampFrom(id) >= since);
}
