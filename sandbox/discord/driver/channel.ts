import { ChannelType, PermissionsBitField, type PermissionsString } from "discord.js";
import { announceChannel, deleteChannel, threadsOf } from "../channels.ts";
import { deleteMessage, isEphemeral, publicMessage } from "../messages.ts";
import type { ChannelRecord, World } from "../world.ts";
import { type History, restoreHistory } from "./history.ts";
import { type Message, messageView } from "./message.ts";

/** A channel, thread, forum post or DM. */
export interface Channel {
  readonly id: string;
  readonly name: string;
  readonly type: ChannelType;
  /** A thread's channel. */
  readonly parentId?: string;
  readonly archived: boolean;
  /** What everyone sees, oldest first. `member.sees(channel)` adds that member's private replies. */
  messages(): Message[];
  /** Its threads or forum posts, oldest first. A thread made from a message has that message's id. */
  threads(): Channel[];
  /** Replaces the overwrite for `guild.everyone`, `guild.bot`, a role or a member. `{}` clears it. */
  overwrite(target: { id: string }, permissions: { allow?: PermissionsString[]; deny?: PermissionsString[] }): void;
  /** Archives a thread, as a moderator or the passing of time would. */
  archive(options?: { locked?: boolean }): void;
  /** Brings back what it held in an earlier run. Call it before the bot connects. */
  restore(history: History): void;
  deleteMessage(message: { id: string }): void;
  delete(): void;
}

/** The driver's hold on a channel. */
export function channelHandle(world: World, record: ChannelRecord): Channel {
  return {
    id: record.id,
    type: record.type,
    parentId: record.thread?.parent.id,
    get name() {
      return record.name;
    },
    get archived() {
      return record.thread?.archived ?? false;
    },
    messages: () => [...record.messages.values()].filter((it) => !isEphemeral(it)).map(messageView),
    threads: () => threadsOf(record).map((thread) => channelHandle(world, thread)),
    overwrite({ id }, { allow = [], deny = [] }) {
      record.overwrites.set(id, { allow: PermissionsBitField.resolve(allow), deny: PermissionsBitField.resolve(deny) });
      announceChannel(world, "UPDATE", record);
    },
    archive({ locked = false } = {}) {
      if (!record.thread) throw new Error(`#${record.name} is not a thread.`);
      Object.assign(record.thread, { archived: true, locked });
      announceChannel(world, "UPDATE", record);
    },
    restore: (history) => restoreHistory(world, record, history),
    deleteMessage: ({ id }) => deleteMessage(world, publicMessage(record, id)),
    delete: () => deleteChannel(world, record),
  };
}

/** The kinds of channel that a guild can be given. */
export const CHANNEL_TYPES = {
  text: ChannelType.GuildText,
  announcement: ChannelType.GuildAnnouncement,
  forum: ChannelType.GuildForum,
} as const;
