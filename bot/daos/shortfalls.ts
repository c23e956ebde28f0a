import { ChannelType, type Client, type GuildBasedChannel, type GuildMember } from "discord.js";
import type { FeedSettings } from "../../governance/posts/feed-settings.ts";
import { lackedPermissions, THREAD_PERMISSIONS } from "../feed/channel-access.ts";
import { isHidden } from "../runtime/discord/hidden-channels.ts";
import { mayPing } from "./reach.ts";

function threadShortfall(me: GuildMember, channel: GuildBasedChannel, threads: boolean): string | null {
  if (channel.type === ChannelType.GuildForum) {
    const { "Create Public Threads": _, ...needed } = THREAD_PERMISSIONS;
    const lacked = lackedPermissions(me, channel, needed);
    return lacked && `${lacked} Until then each note opens a post of its own, and voters' reasons wait.`;
  }
  const lacked = threads ? lackedPermissions(me, channel, THREAD_PERMISSIONS) : null;
  return lacked && `${lacked} Until then cards and notes are posted, but discussion threads wait.`;
}

function pingShortfall(me: GuildMember, channel: GuildBasedChannel, roleId: string): string | null {
  const role = channel.guild.roles.cache.get(roleId);
  if (!role) return "The role to ping has been deleted. Choose another, or clear it, with /dao settings.";
  if (mayPing(me, channel, role)) return null;
  return `Gavel may no longer ping ${role.name}. Make the role mentionable, or allow Mention Everyone.`;
}

/** What keeps a setting from working, though cards and notes get through. Each has its remedy. */
export function shortfallsOf(client: Client, { channelId, roleId, threads }: FeedSettings): string[] {
  const channel = client.channels.cache.get(channelId);
  if (!channel || channel.isDMBased()) return [];
  const { me } = channel.guild.members;
  if (!me || isHidden(channel, me)) return [];
  const shortfalls = [threadShortfall(me, channel, threads), roleId ? pingShortfall(me, channel, roleId) : null];
  return shortfalls.filter((shortfall) => shortfall !== null);
}
