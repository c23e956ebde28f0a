import { ChannelType, GatewayIntentBits } from "discord.js";
import { channelPayload } from "./payloads.ts";
import { addChannel, announce, type ChannelRecord, type UserRecord, type World } from "./world.ts";

/** Sends the gateway event for a channel or thread. */
export function announceChannel(world: World, change: "CREATE" | "UPDATE" | "DELETE", channel: ChannelRecord): void {
  announce(world, {
    type: `${channel.thread ? "THREAD" : "CHANNEL"}_${change}`,
    data: channelPayload(world, channel),
    guild: channel.guild,
    intent: GatewayIntentBits.Guilds,
  });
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
