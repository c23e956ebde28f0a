import { ChannelType, type Client, DiscordAPIError, type GuildBasedChannel, PermissionFlagsBits } from "discord.js";

/** What Gavel needs in a channel, by the names that Discord's settings use. */
export const CHANNEL_PERMISSIONS = {
  "View Channel": PermissionFlagsBits.ViewChannel,
  "Send Messages": PermissionFlagsBits.SendMessages,
  "Embed Links": PermissionFlagsBits.EmbedLinks,
  "Read Message History": PermissionFlagsBits.ReadMessageHistory,
};

const THREAD_PERMISSIONS = {
  "Create Public Threads": PermissionFlagsBits.CreatePublicThreads,
  "Send Messages in Threads": PermissionFlagsBits.SendMessagesInThreads,
};

/** The least that lets every feature work. Manage Roles is for `/roles`. */
export const INVITE_PERMISSIONS = [
  ...Object.values({ ...CHANNEL_PERMISSIONS, ...THREAD_PERMISSIONS }),
  PermissionFlagsBits.ManageRoles,
];

export const CHANNEL_TYPES = [ChannelType.GuildText, ChannelType.GuildAnnouncement] as const;

export const CHANNEL_GONE = "The channel has been deleted. Run /dao add again with another channel.";

const list = new Intl.ListFormat("en");

function lacking(names: string[], where: string): string {
  const permissions = `${list.format(names)} permission${names.length > 1 ? "s" : ""}`;
  return `Gavel lacks the ${permissions} in ${where}. Allow that under Edit Channel > Permissions.`;
}

/** Why Gavel cannot post in a channel, and the remedy. `null` if it can. Asks Discord, since any cache may be stale. */
export async function channelProblem(client: Client, guildId: string, channelId: string): Promise<string | null> {
  const guild = await client.guilds.fetch(guildId);
  let channel: GuildBasedChannel | null;
  try {
    channel = await guild.channels.fetch(channelId, { force: true });
  } catch (error) {
    if (!(error instanceof DiscordAPIError)) throw error;
    return error.status === 404 ? CHANNEL_GONE : lacking(["View Channel"], "that channel");
  }
  if (!channel) return CHANNEL_GONE;
  if (!CHANNEL_TYPES.some((type) => type === channel.type)) {
    return `Gavel cannot post in #${channel.name}. Choose a text or announcement channel.`;
  }
  const allowed = channel.permissionsFor(await guild.members.fetchMe({ force: true }));
  const missing = Object.entries(CHANNEL_PERMISSIONS).flatMap(([name, bit]) => (allowed.has(bit) ? [] : name));
  return missing.length > 0 ? lacking(missing, `#${channel.name}`) : null;
}
