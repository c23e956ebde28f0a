import { EventEmitter } from "node:events";
import { type ChannelType, type GatewayIntentBits, SnowflakeUtil } from "discord.js";
import type { CommandDefinition } from "./schemas/command.ts";
import type { ActionRow } from "./schemas/components.ts";
import type { Embed } from "./schemas/message.ts";

export interface UserRecord {
  id: string;
  name: string;
  bot: boolean;
  dmsClosed?: boolean;
  dm?: ChannelRecord;
}

export interface RoleRecord {
  id: string;
  name: string;
  permissions: bigint;
  position: number;
  mentionable: boolean;
  managed: boolean;
}

export interface MemberRecord {
  user: UserRecord;
  roles: Set<string>;
}

export interface GuildRecord {
  id: string;
  name: string;
  ownerId: string;
  roles: Map<string, RoleRecord>;
  members: Map<string, MemberRecord>;
  /** Threads too. */
  channels: Map<string, ChannelRecord>;
  commands: RegisteredCommand[];
  /** By command name, the one role that it is limited to under Integrations. */
  commandRoles: Map<string, string>;
  sendsBotMember: boolean;
}

export interface ChannelRecord {
  id: string;
  type: ChannelType;
  name: string;
  guild?: GuildRecord;
  recipient?: UserRecord;
  thread?: { parent: ChannelRecord; archived: boolean; locked: boolean; autoArchiveMinutes: number; tags: string[] };
  forum?: { tags: { id: string; name: string }[]; requireTag: boolean };
  overwrites: Map<string, { allow: bigint; deny: bigint }>;
  /** Oldest first, private replies included. */
  messages: Map<string, MessageRecord>;
}

export interface Attachment {
  id: string;
  filename: string;
  content_type: string;
  size: number;
  url: string;
  proxy_url: string;
}

export interface Upload {
  name: string;
  data: Uint8Array | string;
  contentType?: string;
}

/** Whom a message pinged, by id. */
export interface Pings {
  everyone: boolean;
  roles: string[];
  users: string[];
}

export interface MessageRecord {
  id: string;
  channel: ChannelRecord;
  author: UserRecord;
  content: string;
  embeds: Embed[];
  components: ActionRow[];
  attachments: Attachment[];
  flags: number;
  pinged: Pings;
  edits: number;
  editedAt?: string;
  replyTo?: string;
  /** Set on a reply to an interaction. */
  answers?: { id: string; user: UserRecord; command?: string };
}

export type RegisteredCommand = CommandDefinition & { id: string };

/** A gateway event. Without a guild it goes to shard 0, and without an intent to every session of its shard. */
export interface Dispatch {
  type: string;
  data: object;
  guild?: GuildRecord;
  intent?: GatewayIntentBits;
}

/** All that the stand-in stores. */
export interface World {
  /** `http://127.0.0.1:PORT` */
  origin: string;
  bot: UserRecord;
  users: Map<string, UserRecord>;
  guilds: Map<string, GuildRecord>;
  channels: Map<string, ChannelRecord>;
  commands: RegisteredCommand[];
  files: Map<string, Required<Upload>>;
  nonces: Map<string, { message: MessageRecord; at: number }>;
  events: EventEmitter<{ dispatch: [Dispatch]; change: [] }>;
}

let lastId = 0n;

/** A snowflake for the present moment, greater than every earlier one. */
export function nextId(): string {
  const now = (BigInt(Date.now()) - SnowflakeUtil.epoch) << 22n;
  lastId = now > lastId ? now : lastId + 1n;
  return String(lastId);
}

/** When the thing with this id was made, in ISO 8601. */
export const createdAt = (id: string) => new Date(SnowflakeUtil.timestampFrom(id)).toISOString();

/** A world with the bot's account and nothing else. The id is fixed, as a real bot's is across restarts. */
export function createWorld(origin: string, botName: string): World {
  const bot = { id: "1000000000000000001", name: botName, bot: true };
  return {
    origin,
    bot,
    users: new Map([[bot.id, bot]]),
    guilds: new Map(),
    channels: new Map(),
    commands: [],
    files: new Map(),
    nonces: new Map(),
    events: new EventEmitter(),
  };
}

/** Tells the bot of a change, unless it happened in a guild that the bot is not in. */
export function announce(world: World, event: Dispatch): void {
  if (!event.guild || event.guild.members.has(world.bot.id)) world.events.emit("dispatch", event);
  world.events.emit("change");
}

/** Stores a channel, thread or DM. */
export function addChannel(
  world: World,
  fields: Omit<ChannelRecord, "id" | "overwrites" | "messages">,
  id = nextId(),
): ChannelRecord {
  const channel = { ...fields, id, overwrites: new Map(), messages: new Map() };
  world.channels.set(id, channel);
  channel.guild?.channels.set(id, channel);
  return channel;
}
