import { ChannelType, MessageFlags } from "discord.js";
import { addChannel, type ChannelRecord, type MessageRecord, type World } from "../world.ts";

/** One of the bot's messages, as kept from an earlier run. */
export interface SavedMessage extends Pick<MessageRecord, "id" | "content" | "embeds" | "components" | "replyTo"> {
  /** For a private reply, the id of the member who sees it. */
  privateTo?: string;
}

/** What a channel held, oldest first. */
export interface History {
  messages: SavedMessage[];
  threads: { id: string; name: string; archived: boolean; messages: SavedMessage[] }[];
}

function restoreMessages(world: World, channel: ChannelRecord, messages: SavedMessage[]): void {
  for (const { privateTo, ...saved } of messages) {
    const user = privateTo === undefined ? undefined : world.users.get(privateTo);
    if (privateTo !== undefined && !user) throw new Error(`Create the member ${privateTo} before their replies.`);
    channel.messages.set(saved.id, {
      ...saved,
      channel,
      author: world.bot,
      attachments: [],
      flags: user ? MessageFlags.Ephemeral : 0,
      answers: user && { id: saved.id, user },
      pinged: { everyone: false, roles: [], users: [] },
      edits: 0,
    });
  }
}

/** Puts messages and threads back under their old ids. The bot is not told, so do it before the bot connects. */
export function restoreHistory(world: World, parent: ChannelRecord, history: History): void {
  restoreMessages(world, parent, history.messages);
  const type =
    parent.type === ChannelType.GuildAnnouncement ? ChannelType.AnnouncementThread : ChannelType.PublicThread;
  for (const { id, name, archived, messages } of history.threads) {
    const thread = { parent, archived, locked: false, autoArchiveMinutes: 4320, tags: [] };
    restoreMessages(world, addChannel(world, { type, name, guild: parent.guild, thread }, id), messages);
  }
}
