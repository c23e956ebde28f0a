import { type Guild, type GuildBasedChannel, type GuildMember, PermissionFlagsBits } from "discord.js";

const OBFUSCATED = 1 << 17;

/**
 * Whether Discord withholds a channel's name and overwrites from Gavel. discord.js then has a stand-in name and a false
 * overwrite for it, so neither may be shown or believed. A mention still shows its name to those who can see it.
 */
export function isHidden(channel: GuildBasedChannel, me: GuildMember): boolean {
  // The flag is not enough: a channel picked in a command loses it in the cache, and keeps the false overwrite.
  const flagged = ((channel.flags?.bitfield ?? 0) & OBFUSCATED) !== 0;
  return flagged || !channel.permissionsFor(me).has(PermissionFlagsBits.ViewChannel);
}

/** The ids of a server's hidden channels, oldest first. Only the process with the server's shard knows of them. */
export function hiddenChannels(guild: Guild, me: GuildMember): string[] {
  const hidden = guild.channels.cache.filter((channel) => !channel.isThread() && isHidden(channel, me));
  return [...hidden.keys()].sort((one, other) => Number(BigInt(one) - BigInt(other)));
}
