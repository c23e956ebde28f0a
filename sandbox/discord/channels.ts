import { ChannelType, GatewayIntentBits } from "discord.js";
import { gatewayChannelPayload } from "./payloads.ts";
import { botSees } from "./permissions.ts";
import { addChannel, announce, type ChannelRecord, type GuildRecord, type UserRecord, type World } from "./world.ts";

/** Sends the gateway event for a channel or thread. */
export function announceChannel(world: World, change: "CREATE" | "UPDATE" | "DELETE", channel: ChannelRecord): void {
  announce(world, {
    type: `${channel.thread ? "THREAD" : "CHANNEL"}_${change}`,
    data: gatewayChannelPayload(world, channel),
    guild: channel.guild,
    intent: GatewayIntentBits.Guilds,
  });
}

/** Makes a change to roles, and then tells the bot of each channel that this hid from it or showed to it. */
export function changingRoles(world: World, guild: GuildRecord, change: () => void): void {
  const channels = [...guild.channels.values()].filter(({ thread }) => !thread);
  const seen = new Set(channels.filter((channel) => botSees(world, channel)));
  change();
  for (const channel of channels) {
    if (botSees(world, channel) !== seen.has(channel)) announceChannel(world, "UPDATE", channel);
  }
}

/** The threads of a channel or the posts of a forum, oldest first. */
export const threadsOf = (channel: ChannelRecord) =>
  [...(channel.guild?.channels.values() ?? [])].filter(({ thread }) => thread?.parent === channel);

/** Deletes a channel with its threads. */
export function deleteChannel(world: World, channel: ChannelRecord): void {
  for (const { id } of [channel, ...threadsOf(channel)]) {
    world.channels.delete(id);
    channel.guild?.channels.delete(id);
  }
  announceChannel(world, "DELETE", channel);
}

/** The channel between the bot and a user, made on first use. */
export function dmOf(world: World, user: UserRecord): ChannelRecord {
  user.dm ??= addChannel(world, { type: ChannelType.DM, name: world.bot.name, recipient: user });
  return user.dm;
}
