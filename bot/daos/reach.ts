import { type GuildBasedChannel, type GuildMember, PermissionFlagsBits, type Role } from "discord.js";
import { Refusal } from "../../governance/refusal.ts";
import { CHANNEL_HIDDEN } from "../feed/channel-access.ts";
import { isHidden } from "../runtime/discord/hidden-channels.ts";

/** Whether a member's mention of a role notifies anyone in that channel. */
export function mayPing(member: GuildMember, channel: GuildBasedChannel, role: Role): boolean {
  const openToAll = role.mentionable && role.id !== role.guild.id;
  return openToAll || channel.permissionsFor(member).has(PermissionFlagsBits.MentionEveryone);
}

/** Gavel must not let a moderator post or ping where they could not themselves, nor promise a ping it cannot give. */
export async function checkReach(moderator: GuildMember, channel: GuildBasedChannel, role: Role | null): Promise<void> {
  const me = await moderator.guild.members.fetchMe();
  if (isHidden(channel, me)) throw new Refusal(CHANNEL_HIDDEN);
  if (!channel.permissionsFor(moderator).has([PermissionFlagsBits.ViewChannel, PermissionFlagsBits.SendMessages])) {
    throw new Refusal(`You cannot write in #${channel.name} yourself. Choose another channel.`);
  }
  if (!role) return;
  const remedy = "Make the role mentionable, or allow Mention Everyone in that channel.";
  for (const [who, member] of [
    ["You", moderator],
    ["Gavel", me],
  ] as const) {
    if (!mayPing(member, channel, role)) {
      throw new Refusal(`${who} may not ping ${role.name} in #${channel.name}. ${remedy}`);
    }
  }
}

/** `checkReach` for a DAO's standing ping, whose role or channel is about to change. */
export async function checkPing(moderator: GuildMember, channelId: string, roleId: string | null): Promise<void> {
  const { channels, roles } = moderator.guild;
  const role = roleId && roles.cache.get(roleId);
  if (!role) return;
  const channel = channels.cache.get(channelId);
  if (!channel) throw new Refusal("The DAO's channel has been deleted. Choose another with the channel option.");
  await checkReach(moderator, channel, role);
}
