import type { Role } from "discord.js";
import { type GuildMember, PermissionFlagsBits } from "discord.js";
import type { MemberId } from "../../../db/stores/wallets.ts";
import type { Voter } from "../../../governance/polls/voter.ts";
import type { Discord } from "./connect.ts";
import { isRefusedAs } from "./failure.ts";
import { currentGuild, refreshGuild } from "./shards.ts";

export function voterOf({ guild, id, roles, joinedTimestamp }: GuildMember): Voter {
  const joinedAt = joinedTimestamp === null ? null : Math.floor(joinedTimestamp / 1000);
  return { guildId: guild.id, userId: id, roleIds: [...roles.cache.keys()], joinedAt };
}

/** Whether a member can see a channel. What stood in one that has been deleted is left to moderators. */
export const viewerOf = (member: GuildMember) => (channelId: string) =>
  member.guild.channels.cache.get(channelId)?.permissionsFor(member).has(PermissionFlagsBits.ViewChannel) ??
  member.permissions.has(PermissionFlagsBits.ManageGuild);

/** A member with their server's roles and channels as they are now, or `null` if they have left. */
export async function fetchMember({ client }: Discord, { guildId, userId }: MemberId): Promise<GuildMember | null> {
  const guild = await currentGuild(client, guildId);
  await refreshGuild(guild);
  try {
    return await guild.members.fetch({ user: userId, force: true, cache: false });
  } catch (error) {
    if (isRefusedAs(error, "memberGone")) return null;
    throw error;
  }
}

/** Gavel must not let a moderator give or take a role that ranks with or above their own. */
export function whyBeyondModerator(moderator: GuildMember, role: Role): string | null {
  if (moderator.id === role.guild.ownerId || moderator.roles.highest.comparePositionTo(role) > 0) return null;
  return `${role.name} is not below your own highest role. Ask someone who ranks above it.`;
}
