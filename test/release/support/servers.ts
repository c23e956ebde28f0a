import { ChannelType } from "discord.js";
import type { Channel } from "../../../sandbox/discord/driver/channel.ts";
import type { Guild, Role } from "../../../sandbox/discord/driver/guild.ts";
import type { History, SavedMessage } from "../../../sandbox/discord/driver/history.ts";
import type { Member } from "../../../sandbox/discord/driver/member.ts";
import type { Message } from "../../../sandbox/discord/driver/message.ts";
import type { Discord } from "../../../sandbox/discord/start-discord.ts";

/** A Discord server with one channel, and one role for Gavel to give. */
export interface Server {
  guild: Guild;
  channel: Channel;
  role: Role;
  members: Record<string, Member>;
}

export interface SavedServer {
  id: string;
  name: string;
  roleId: string;
  channel: { id: string; name: string; isForum: boolean } & History;
  members: { id: string; name: string; moderator: boolean; hasRole: boolean; dms: SavedMessage[] }[];
}

export const ROLE = "Holder";

/** Takes away Gavel's right to post in the channel and to give the role. */
export function obstruct({ guild, channel, role }: Server): void {
  channel.overwrite(guild.bot, { deny: ["SendMessages"] });
  role.edit({ position: 15 });
}

function saved({ id, content, embeds, components, replyTo }: Message): SavedMessage {
  return { id, content, embeds, components, replyTo };
}

/** Of the private replies, it keeps those that have a button for Gavel to answer. */
export function saveServer({ guild, channel, role, members }: Server): SavedServer {
  const replies = Object.values(members).flatMap((member) =>
    member
      .sees(channel)
      .filter(({ ephemeral, buttons }) => ephemeral && buttons.some(({ custom_id }) => custom_id))
      .map((reply) => ({ ...saved(reply), privateTo: member.id })),
  );
  return {
    id: guild.id,
    name: guild.name,
    roleId: role.id,
    channel: {
      id: channel.id,
      name: channel.name,
      isForum: channel.type === ChannelType.GuildForum,
      messages: [...channel.messages().map(saved), ...replies],
      threads: channel.threads().map(({ id, name, archived, messages }) => ({
        id,
        name,
        archived,
        messages: messages().map(saved),
      })),
    },
    members: Object.values(members).map(({ id, name, moderator, roles, dm }) => ({
      id,
      name,
      moderator,
      hasRole: roles().includes(role.id),
      dms: dm().messages().map(saved),
    })),
  };
}

export function restoreServer(discord: Discord, server: SavedServer): Server {
  const guild = discord.createGuild({ id: server.id, name: server.name });
  const role = guild.createRole(ROLE, { id: server.roleId, mentionable: true });
  const members = server.members.map(({ id, name, moderator, hasRole, dms }) => {
    const member = guild.createMember(name, { id, moderator, roles: hasRole ? [role] : [] });
    member.dm().restore({ messages: dms, threads: [] });
    return [name, member];
  });
  const { id, name, isForum, ...history } = server.channel;
  const channel = guild.createChannel(name, { id, type: isForum ? "forum" : "text" });
  channel.restore(history);
  return { guild, channel, role, members: Object.fromEntries(members) };
}

/** What everyone can read in a server, threads included. */
export const postsIn = ({ channel }: Server): Message[] =>
  [channel, ...channel.threads()].flatMap((it) => it.messages());

/** The cards with this title, in a text channel or a forum. */
export const cardsOf = (server: Server, title: string) =>
  postsIn(server).filter(({ embeds }) => embeds[0]?.title?.includes(title));
