import type { AnyThreadChannel } from "discord.js";
import { ChannelType, type Client, type GuildBasedChannel, type GuildMember, PermissionFlagsBits } from "discord.js";
import { inWords, type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { isRefused, isRefusedAs } from "../runtime/discord/failure.ts";
import { isHidden } from "../runtime/discord/hidden-channels.ts";
import { currentGuild } from "../runtime/discord/shards.ts";
import { needsTag, requiredTag } from "./forum.ts";

/** What Gavel needs in a channel, by the names that Discord's settings use. */
const CHANNEL_PERMISSIONS = {
  "View Channel": PermissionFlagsBits.ViewChannel,
  "Send Messages": PermissionFlagsBits.SendMessages,
  "Embed Links": PermissionFlagsBits.EmbedLinks,
  "Read Message History": PermissionFlagsBits.ReadMessageHistory,
};

/** What discussion threads take. Without them, cards and notes are still posted. */
export const THREAD_PERMISSIONS = {
  "Create Public Threads": PermissionFlagsBits.CreatePublicThreads,
  "Send Messages in Threads": PermissionFlagsBits.SendMessagesInThreads,
};

/** The least that lets every feature work. Manage Roles is for `/roles`. */
export const INVITE_PERMISSIONS = [
  ...Object.values({ ...CHANNEL_PERMISSIONS, ...THREAD_PERMISSIONS }),
  PermissionFlagsBits.ManageRoles,
];

export const CHANNEL_TYPES = [ChannelType.GuildText, ChannelType.GuildAnnouncement, ChannelType.GuildForum] as const;

export const CHANNEL_HIDDEN = inWords(phrase("channelHidden"));

function whatLacks(me: GuildMember, channel: GuildBasedChannel, needed: Record<string, bigint>): Phrase | null {
  if (isHidden(channel, me)) return phrase("channelHidden");
  const allowed = channel.permissionsFor(me);
  const missing = Object.entries(needed).flatMap(([name, bit]) => (allowed.has(bit) ? [] : name));
  return missing.length > 0 ? phrase("channelLacks", channel.name, ...missing) : null;
}

/** Which of these permissions Gavel lacks in a channel, and the remedy. `null` if it has them all. */
export function lackedPermissions(me: GuildMember, channel: GuildBasedChannel, needed: Record<string, bigint>) {
  const lacks = whatLacks(me, channel, needed);
  return lacks && inWords(lacks);
}

/** What the gateway last said stands in for a refused look-up, as behind a proxy that lacks its route. */
function orCached<Value>(error: unknown, cached: Value | null | undefined): Value {
  if (isRefused(error) && cached) return cached;
  throw error;
}

/** Why Gavel cannot post in a channel, and the remedy. `null` if it can. Asks Discord, since any cache may be stale. */
export async function whyNotPost(client: Client, guildId: string, channelId: string): Promise<Phrase | null> {
  const guild = await currentGuild(client, guildId);
  let channel: GuildBasedChannel | null;
  try {
    channel = await guild.channels.fetch(channelId, { force: true });
  } catch (error) {
    if (isRefusedAs(error, "channelGone")) return phrase("channelGone");
    if (isRefused(error) && error.status === 403) return phrase("channelHidden");
    channel = orCached(error, guild.channels.cache.get(channelId));
  }
  if (!channel) return phrase("channelGone");
  if (!CHANNEL_TYPES.some((type) => type === channel.type)) return phrase("channelOfWrongType", channel.name);
  const me = await guild.members.fetchMe({ force: true }).catch((error) => orCached(error, guild.members.me));
  if (channel.type === ChannelType.GuildForum && needsTag(channel) && !requiredTag(channel)) {
    return phrase("forumNeedsTag", channel.name);
  }
  return whatLacks(me, channel, CHANNEL_PERMISSIONS);
}

/** The same in words. */
export async function channelProblem(client: Client, guildId: string, channelId: string): Promise<string | null> {
  const problem = await whyNotPost(client, guildId, channelId);
  return problem && inWords(problem);
}

/** Why a poll cannot be posted in a thread, and the remedy. `null` if it can. */
export async function threadProblem(thread: AnyThreadChannel): Promise<string | null> {
  if (thread.type === ChannelType.PrivateThread)
    return "Gavel cannot tell who is in a private thread. Open the poll in a channel.";
  if (thread.locked) return "This thread is locked. Open the poll in a channel.";
  const { "Send Messages": _, ...reading } = CHANNEL_PERMISSIONS;
  const needed = { ...reading, "Send Messages in Threads": PermissionFlagsBits.SendMessagesInThreads };
  return lackedPermissions(await thread.guild.members.fetchMe(), thread, needed);
}
