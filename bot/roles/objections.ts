import { PermissionFlagsBits as Can, type GuildMember, type PermissionsBitField, type Role } from "discord.js";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";

/** What lets a member act on other members or on the server, by the names that Discord's settings use. */
const MODERATOR_POWERS = {
  Administrator: Can.Administrator,
  "Manage Server": Can.ManageGuild,
  "Manage Roles": Can.ManageRoles,
  "Manage Channels": Can.ManageChannels,
  "Manage Webhooks": Can.ManageWebhooks,
  "Manage Messages": Can.ManageMessages,
  "Manage Threads": Can.ManageThreads,
  "Manage Nicknames": Can.ManageNicknames,
  "Manage Events": Can.ManageEvents,
  "Manage Expressions": Can.ManageGuildExpressions,
  "Pin Messages": Can.PinMessages,
  "Kick Members": Can.KickMembers,
  "Ban Members": Can.BanMembers,
  "Timeout Members": Can.ModerateMembers,
  "Mute Members": Can.MuteMembers,
  "Deafen Members": Can.DeafenMembers,
  "Move Members": Can.MoveMembers,
  "Mention Everyone": Can.MentionEveryone,
  "View Audit Log": Can.ViewAuditLog,
};

function powersIn({ bitfield }: Readonly<PermissionsBitField>, besides = 0n): string[] {
  return Object.entries(MODERATOR_POWERS).flatMap(([name, bit]) => (bitfield & bit & ~besides ? name : []));
}

function moderatorPowers({ id, name, permissions, guild }: Role): Phrase | null {
  // A new role can start as a copy of @everyone, and what everyone may do is no moderator's power.
  const serverWide = powersIn(permissions, guild.roles.everyone.permissions.bitfield);
  if (serverWide.length > 0) return phrase("roleModerates", name, ...serverWide);
  // A hidden channel shows no overwrite for the role. A moderator is asked about those when the rule is set.
  for (const channel of guild.channels.cache.values()) {
    const allowed = channel.isThread() ? undefined : channel.permissionOverwrites.cache.get(id)?.allow;
    const powers = allowed ? powersIn(allowed) : [];
    if (powers.length > 0) return phrase("roleModeratesChannel", name, channel.name, ...powers);
  }
  return null;
}

/** Why Discord would not let Gavel give or take this role. `null` if it would. */
export function whyBeyondGavel(me: GuildMember, role: Role): Phrase | null {
  if (role.id === role.guild.id) return phrase("roleIsEveryones");
  if (role.managed) return phrase("roleManaged", role.name);
  if (!me.permissions.has(Can.ManageRoles)) return phrase("cannotManageRoles");
  return me.roles.highest.comparePositionTo(role) > 0 ? null : phrase("roleTooHigh", role.name);
}

/** Why Gavel will not give this role. It is asked before each grant, since a role can gain powers later. */
export function whyNotGive(me: GuildMember, role: Role): Phrase | null {
  return (role.managed ? null : moderatorPowers(role)) ?? whyBeyondGavel(me, role);
}
