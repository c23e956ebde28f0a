import { GatewayIntentBits, PermissionsBitField, type PermissionsString } from "discord.js";
import { announceChannel, changingRoles } from "../channels.ts";
import type { Interactions } from "../interactions.ts";
import { guildCreatePayload, rolePayload } from "../payloads.ts";
import { addChannel, announce, type GuildRecord, nextId, type RoleRecord, type World } from "../world.ts";
import { CHANNEL_TYPES, type Channel, channelHandle } from "./channel.ts";
import { type Member, memberHandle } from "./member.ts";

const EVERYONE: PermissionsString[] = [
  "ViewChannel",
  "SendMessages",
  "SendMessagesInThreads",
  "CreatePublicThreads",
  "EmbedLinks",
  "AttachFiles",
  "ReadMessageHistory",
  "UseApplicationCommands",
];
const MODERATOR: PermissionsString[] = ["ManageGuild", "ManageRoles", "ManageMessages", "MentionEveryone"];
const POSITIONS = { everyone: 0, ordinary: 1, bot: 10, moderator: 20 };
const FIRST_GUILD_MS = 250_000_000_000n;

/** Names, or a bit set such as the one in an invite URL. */
type Permissions = PermissionsString[] | bigint;

/** What is made gets a new id, unless it is to be the one that a database from an earlier run refers to. */
type WithId<Options> = Options & { id?: string };

export interface Role {
  readonly id: string;
  readonly name: string;
  edit(changes: RoleOptions): void;
  delete(): void;
}

export interface RoleOptions {
  permissions?: Permissions;
  mentionable?: boolean;
  /** 1 by default. The bot's role is at 10, and the moderators' at 20. */
  position?: number;
}

export interface GuildOptions {
  id?: string;
  name?: string;
  /** What the bot's role grants. By default ManageRoles; the rest it has from `everyone`. */
  botPermissions?: Permissions;
  /** By default: view, send, embed, attach, read history, make and write in threads, and use commands. */
  everyonePermissions?: Permissions;
  /** False leaves the bot's own member out of GUILD_CREATE, and so out of its cache. */
  sendsBotMember?: boolean;
}

/** A Discord server with the bot in it. */
export interface Guild {
  readonly id: string;
  readonly name: string;
  readonly everyone: Role;
  readonly botRole: Role;
  /** The bot as a member, for `channel.overwrite`. */
  readonly bot: { id: string };
  /** `tags` and `requireTag` are for forums. */
  createChannel(
    name: string,
    options?: WithId<{ type?: keyof typeof CHANNEL_TYPES; tags?: string[]; requireTag?: boolean }>,
  ): Channel;
  createRole(name: string, options?: WithId<RoleOptions>): Role;
  /** A moderator may manage the server, roles and messages. `sameUserAs` brings a member of another guild in. */
  createMember(
    name: string,
    options?: WithId<{ moderator?: boolean; roles?: Role[]; sameUserAs?: { id: string } }>,
  ): Member;
  /** Threads too. */
  channels(): Channel[];
  roles(): Role[];
  /** Limits a command to a role, whatever that role's permissions, as under Server Settings > Integrations. */
  limitCommand(name: string, role: Role): void;
  /** Kicks the bot. */
  removeBot(): void;
  /** Invites it again. */
  addBot(): void;
}

/** Makes a guild and tells the bot, if it is connected. */
export function createGuild(world: World, interactions: Interactions, options: GuildOptions = {}): Guild {
  const { name = "Sandbox", botPermissions = ["ManageRoles"], everyonePermissions = EVERYONE } = options;
  const guild: GuildRecord = {
    // A millisecond apart, so that guilds made in a row take the shards in turn.
    id: options.id ?? String((FIRST_GUILD_MS + BigInt(world.guilds.size)) << 22n),
    name,
    ownerId: nextId(),
    roles: new Map(),
    members: new Map(),
    channels: new Map(),
    commands: [],
    commandRoles: new Map(),
    sendsBotMember: options.sendsBotMember ?? true,
  };
  world.guilds.set(guild.id, guild);
  const tell = (type: string, data: object) => announce(world, { type, data, guild, intent: GatewayIntentBits.Guilds });

  function roleHandle(role: RoleRecord): Role {
    return {
      id: role.id,
      name: role.name,
      edit({ permissions = role.permissions, ...changes }) {
        changingRoles(world, guild, () => {
          Object.assign(role, changes, { permissions: PermissionsBitField.resolve(permissions) });
          tell("GUILD_ROLE_UPDATE", { guild_id: guild.id, role: rolePayload(role) });
        });
      },
      delete() {
        changingRoles(world, guild, () => {
          guild.roles.delete(role.id);
          for (const member of guild.members.values()) member.roles.delete(role.id);
          tell("GUILD_ROLE_DELETE", { guild_id: guild.id, role_id: role.id });
        });
      },
    };
  }

  function createRole(name: string, options: WithId<RoleOptions> = {}, { managed = false } = {}): Role {
    const { id = nextId(), permissions = [], mentionable = false, position = POSITIONS.ordinary } = options;
    const role = { id, name, managed, mentionable, position, permissions: PermissionsBitField.resolve(permissions) };
    guild.roles.set(id, role);
    tell("GUILD_ROLE_CREATE", { guild_id: guild.id, role: rolePayload(role) });
    return roleHandle(role);
  }

  function addBot(): void {
    guild.members.set(world.bot.id, { user: world.bot, roles: new Set([botRole.id]) });
    tell("GUILD_CREATE", guildCreatePayload(world, guild));
  }

  const everyone = createRole("@everyone", {
    id: guild.id,
    permissions: everyonePermissions,
    position: POSITIONS.everyone,
  });
  const botRole = createRole(
    world.bot.name,
    { permissions: botPermissions, position: POSITIONS.bot },
    { managed: true },
  );
  const moderators = createRole("Moderator", { permissions: MODERATOR, position: POSITIONS.moderator });
  addBot();

  return {
    id: guild.id,
    name,
    everyone,
    botRole,
    bot: { id: world.bot.id },
    createRole,
    createChannel(name, { id, type = "text", tags = [], requireTag = false } = {}) {
      const forum = type === "forum" ? { requireTag, tags: tags.map((name) => ({ id: nextId(), name })) } : undefined;
      const channel = addChannel(world, { type: CHANNEL_TYPES[type], name, guild, forum }, id);
      announceChannel(world, "CREATE", channel);
      return channelHandle(world, channel);
    },
    createMember(name, { id = nextId(), moderator = false, roles = [], sameUserAs } = {}) {
      const user = world.users.get(sameUserAs?.id ?? "") ?? { id, name, bot: false };
      const member = { user, roles: new Set([...roles, ...(moderator ? [moderators] : [])].map(({ id }) => id)) };
      world.users.set(user.id, user);
      guild.members.set(user.id, member);
      return memberHandle(world, interactions, guild, member);
    },
    channels: () => [...guild.channels.values()].map((channel) => channelHandle(world, channel)),
    roles: () => [...guild.roles.values()].map(roleHandle),
    limitCommand: (name, role) => void guild.commandRoles.set(name, role.id),
    removeBot() {
      tell("GUILD_DELETE", { id: guild.id });
      guild.members.delete(world.bot.id);
    },
    addBot,
  };
}
