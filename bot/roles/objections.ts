import { PermissionFlagsBits as Can, type GuildMember, type PermissionsBitField, type Role } from "discord.js";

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

const SETTINGS = "Server Settings > Roles";
const list = new Intl.ListFormat("en");

function powersIn({ bitfield }: Readonly<PermissionsBitField>, besides = 0n): string {
  return list.format(
    Object.entries(MODERATOR_POWERS).flatMap(([name, bit]) => (bitfield & bit & ~besides ? name : [])),
  );
}

function moderatorPowers({ id, permissions, guild }: Role): string | null {
  // A new role can start as a copy of @everyone, and what everyone may do is no moderator's power.
  const serverWide = powersIn(permissions, guild.roles.everyone.permissions.bitfield);
  if (serverWide) return serverWide;
  // A hidden channel shows no overwrite for the role. A moderator is asked about those when the rule is set.
  for (const channel of guild.channels.cache.values()) {
    const allowed = channel.isThread() ? undefined : channel.permissionOverwrites.cache.get(id)?.allow;
    const powers = allowed && powersIn(allowed);
    if (powers) return `${powers} in #${channel.name}`;
  }
  return null;
}

/** Why Discord would not let Gavel give or take this role, and the remedy. `null` if it would. */
export function whyBeyondGavel(me: GuildMember, role: Role): string | null {
  if (role.id === role.guild.id) return "Everyone has that role, so it cannot be given or taken. Choose another.";
  if (role.managed) {
    return `${role.name} is managed by Discord or by an app, so nobody else can give it. Create an ordinary role.`;
  }
  if (!me.permissions.has(Can.ManageRoles)) return `Gavel lacks the Manage Roles permission. Allow it in ${SETTINGS}.`;
  if (me.roles.highest.comparePositionTo(role) > 0) return null;
  return `${role.name} is not below Gavel's own highest role. In ${SETTINGS}, drag Gavel's role above it.`;
}

/** Why Gavel will not give this role. It is asked before each grant, since a role can gain powers later. */
export function whyNotGive(me: GuildMember, role: Role): string | null {
  const powers = role.managed ? null : moderatorPowers(role);
  if (!powers) return whyBeyondGavel(me, role);
  const remedy = "Take those powers off the role, or choose another.";
  return `${role.name} has moderator powers (${powers}), and anyone could earn it with a wallet. ${remedy}`;
}

/** Gavel must not let a moderator give or take a role that ranks with or above their own. */
export function whyBeyondModerator(moderator: GuildMember, role: Role): string | null {
  if (moderator.id === role.guild.ownerId || moderator.roles.highest.comparePositionTo(role) > 0) return null;
  return `${role.name} is not below your own highest role. Ask someone who ranks above it.`;
}
