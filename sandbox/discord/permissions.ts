import { PermissionFlagsBits as Can, PermissionsBitField } from "discord.js";
import { refuse } from "./errors.ts";
import type { ChannelRecord, GuildRecord, World } from "./world.ts";

const IN_A_DM = Can.ViewChannel | Can.SendMessages | Can.EmbedLinks | Can.AttachFiles | Can.ReadMessageHistory;

/** What a user's roles allow, before any channel's overwrites. */
export function guildPermissions(guild: GuildRecord, userId: string): bigint {
  const member = guild.members.get(userId);
  if (!member) return 0n;
  const bits = [guild.id, ...member.roles].reduce((all, id) => all | (guild.roles.get(id)?.permissions ?? 0n), 0n);
  return userId === guild.ownerId || bits & Can.Administrator ? PermissionsBitField.All : bits;
}

/** Applies the overwrites for everyone, then for the user's roles together, then for the user. Threads inherit. */
export function channelPermissions(channel: ChannelRecord, userId: string): bigint {
  const { guild, overwrites } = channel.thread?.parent ?? channel;
  if (!guild) return IN_A_DM;
  const member = guild.members.get(userId);
  let bits = guildPermissions(guild, userId);
  if (!member || bits & Can.Administrator) return bits;
  for (const ids of [[guild.id], [...member.roles], [userId]]) {
    const layer = ids.flatMap((id) => overwrites.get(id) ?? []);
    for (const { deny } of layer) bits &= ~deny;
    for (const { allow } of layer) bits |= allow;
  }
  return bits;
}

/** Whether a user has all of the given bits in a channel. */
export const can = (channel: ChannelRecord, userId: string, bits: bigint) =>
  (channelPermissions(channel, userId) & bits) === bits;

/** Whether the bot has View Channel. */
export const botSees = (world: World, channel: ChannelRecord) => can(channel, world.bot.id, Can.ViewChannel);

/** Refuses with 50013 unless the bot has all of the given bits in a channel. */
export function demand(world: World, channel: ChannelRecord, bits: bigint): void {
  if (!can(channel, world.bot.id, bits)) refuse("missingPermissions");
}

/** The position of a member's highest role. */
export function rankOf(guild: GuildRecord, userId: string): number {
  const roles = [...(guild.members.get(userId)?.roles ?? [])];
  return Math.max(0, ...roles.map((id) => guild.roles.get(id)?.position ?? 0));
}

/** A channel that the bot can see, else 10003 or 50001. */
export function visibleChannel(world: World, id = ""): ChannelRecord {
  const channel = world.channels.get(id) ?? refuse("unknownChannel");
  return botSees(world, channel) ? channel : refuse("missingAccess");
}

/** A guild that the bot is in, else 10004. */
export function joinedGuild(world: World, id = ""): GuildRecord {
  const guild = world.guilds.get(id);
  return guild?.members.has(world.bot.id) ? guild : refuse("unknownGuild");
}

/** Every guild that the bot is in. */
export const joinedGuilds = (world: World) => [...world.guilds.values()].filter((it) => it.members.has(world.bot.id));
