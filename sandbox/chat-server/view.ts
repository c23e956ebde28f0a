import { ChannelType } from "discord.js";
import type { Channel } from "../discord/driver/channel.ts";
import type { MenuEntry } from "../discord/driver/commands.ts";
import type { Guild } from "../discord/driver/guild.ts";
import type { Member } from "../discord/driver/member.ts";
import type { Message } from "../discord/driver/message.ts";

const MESSAGES_SHOWN = 200;

/** The demo's hold on its chain. Times are the chain's, in Unix seconds. */
export interface ChatControls {
  now(): Promise<number>;
  advance(seconds: number): Promise<void>;
  nextDeadline(): Promise<{ label: string; at: number } | null>;
  walletOf(memberId: string): string;
}

/** Who and what the page can show. */
export interface Scene {
  guild: Guild;
  members: Member[];
  controls: ChatControls;
}

export interface ChannelEntry {
  id: string;
  name: string;
  kind: "channel" | "forum" | "thread" | "dm";
  parentId?: string;
  messageCount: number;
}

export interface MemberEntry {
  id: string;
  name: string;
  moderator: boolean;
  wallet: string;
  /** The names of their roles. */
  roles: string[];
}

/** All that the page draws, for one member in one channel. */
export interface View {
  guildName: string;
  members: MemberEntry[];
  roles: { id: string; name: string }[];
  /** Each channel followed by its threads, and last the member's DMs. */
  channels: ChannelEntry[];
  member: MemberEntry;
  channel: ChannelEntry;
  messages: Message[];
  commands: MenuEntry[];
  now: number;
  nextDeadline: { label: string; at: number } | null;
}

/** What a member sees in a channel. If they cannot see that one, they get the first that they can. */
export async function viewOf({ guild, members, controls }: Scene, member: Member, channelId?: string): Promise<View> {
  const [now, nextDeadline] = await Promise.all([controls.now(), controls.nextDeadline()]);
  const roles = guild.roles().map(({ id, name }) => ({ id, name }));
  const entryOf = ({ id, name, moderator, roles: held }: Member) => ({
    id,
    name,
    moderator,
    wallet: controls.walletOf(id),
    roles: roles.filter((role) => held().includes(role.id)).map((role) => role.name),
  });
  const channels = guild
    .channels()
    .filter((it) => !it.parentId && member.canView(it))
    .flatMap((it) => [it, ...it.threads().reverse()])
    .concat(member.dm());
  const channel = channels.find(({ id }) => id === channelId) ?? channels[0] ?? member.dm();
  return {
    guildName: guild.name,
    members: members.map(entryOf),
    roles,
    channels: channels.map(channelEntry),
    member: entryOf(member),
    channel: channelEntry(channel),
    messages: member.sees(channel).slice(-MESSAGES_SHOWN),
    commands: member.commands(channel),
    now,
    nextDeadline,
  };
}

function channelEntry(channel: Channel): ChannelEntry {
  const { id, name, parentId } = channel;
  return { id, name, parentId, kind: kindOf(channel), messageCount: channel.messages().length };
}

function kindOf({ type, parentId }: Channel): ChannelEntry["kind"] {
  if (parentId) return "thread";
  if (type === ChannelType.DM) return "dm";
  return type === ChannelType.GuildForum ? "forum" : "channel";
}
