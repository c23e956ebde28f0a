import { ChannelFlags, MessageFlags, MessageType, OverwriteType, PermissionFlagsBits } from "discord.js";
import { botSees } from "./permissions.ts";
import {
  type ChannelRecord,
  createdAt,
  type GuildRecord,
  type MemberRecord,
  type MessageRecord,
  type RoleRecord,
  type UserRecord,
  type World,
} from "./world.ts";

const nulls = (...names: string[]) => Object.fromEntries(names.map((name) => [name, null]));

/** A user as Discord's API writes one. The other functions of this file do the same for their records. */
export function userPayload({ id, name, bot }: UserRecord) {
  return {
    id,
    username: bot ? name : name.toLowerCase().replace(/[^a-z0-9_.]/g, "_"),
    global_name: bot ? null : name,
    bot,
    discriminator: "0",
    flags: 0,
    public_flags: 0,
    ...nulls("avatar", "primary_guild"),
  };
}

export function memberPayload({ user, roles }: MemberRecord) {
  return {
    user: userPayload(user),
    roles: [...roles],
    joined_at: createdAt(user.id),
    flags: 0,
    pending: false,
    mute: false,
    deaf: false,
    ...nulls("avatar", "banner", "nick", "premium_since", "communication_disabled_until"),
  };
}

export function rolePayload(role: RoleRecord) {
  return {
    ...role,
    permissions: String(role.permissions),
    color: 0,
    colors: { primary_color: 0, ...nulls("secondary_color", "tertiary_color") },
    hoist: false,
    flags: 0,
    ...nulls("icon", "unicode_emoji"),
  };
}

export function channelPayload(world: World, channel: ChannelRecord) {
  const { id, type, name, guild, recipient, thread, forum } = channel;
  if (recipient) return { id, type, flags: 0, recipients: [userPayload(recipient)] };
  const common = { id, type, name, guild_id: guild?.id, flags: forum?.requireTag ? ChannelFlags.RequireTag : 0 };
  if (thread) {
    return {
      ...common,
      parent_id: thread.parent.id,
      owner_id: world.bot.id,
      applied_tags: thread.tags,
      member_count: 1,
      message_count: channel.messages.size,
      total_message_sent: channel.messages.size,
      thread_metadata: {
        archived: thread.archived,
        locked: thread.locked,
        auto_archive_duration: thread.autoArchiveMinutes,
        archive_timestamp: createdAt(id),
      },
    };
  }
  return {
    ...common,
    position: 0,
    available_tags: forum?.tags.map((tag) => ({ ...tag, moderated: false, ...nulls("emoji_id", "emoji_name") })),
    permission_overwrites: [...channel.overwrites].map(([target, { allow, deny }]) => ({
      id: target,
      type: guild?.roles.has(target) ? OverwriteType.Role : OverwriteType.Member,
      allow: String(allow),
      deny: String(deny),
    })),
  };
}

const OBFUSCATED = 1 << 17;

/** A channel as the gateway tells of it. One that the bot cannot view has a false name and one false overwrite. */
export function gatewayChannelPayload(world: World, channel: ChannelRecord) {
  const { id, type, guild, thread } = channel;
  if (!guild || thread || botSees(world, channel)) return channelPayload(world, channel);
  const overwrite = { id: guild.id, type: OverwriteType.Role, allow: "0", deny: `${PermissionFlagsBits.ViewChannel}` };
  const hidden = { name: "___hidden___", flags: OBFUSCATED, permission_overwrites: [overwrite] };
  return { id, type, guild_id: guild.id, position: 0, ...hidden };
}

const GUILD_DEFAULTS = {
  ...nulls("icon", "description", "home_header", "splash", "discovery_splash", "banner", "application_id"),
  ...nulls("afk_channel_id", "system_channel_id", "widget_channel_id", "rules_channel_id", "vanity_url_code"),
  ...nulls("safety_alerts_channel_id", "public_updates_channel_id", "max_presences", "incidents_data"),
  features: [],
  emojis: [],
  stickers: [],
  region: "deprecated",
  preferred_locale: "en-US",
  afk_timeout: 300,
  system_channel_flags: 0,
  verification_level: 0,
  default_message_notifications: 1,
  mfa_level: 0,
  explicit_content_filter: 0,
  nsfw_level: 0,
  premium_tier: 0,
  premium_subscription_count: 0,
  max_members: 500_000,
  max_video_channel_users: 25,
  max_stage_video_channel_users: 50,
  widget_enabled: false,
  premium_progress_bar_enabled: false,
  nsfw: false,
};

export function guildPayload({ id, name, ownerId, roles }: GuildRecord) {
  return { ...GUILD_DEFAULTS, id, name, owner_id: ownerId, roles: [...roles.values()].map(rolePayload) };
}

/** GUILD_CREATE. Without the members intent it lists no member but the bot. */
export function guildCreatePayload(world: World, guild: GuildRecord) {
  const channels = [...guild.channels.values()];
  const bot = guild.members.get(world.bot.id);
  return {
    ...guildPayload(guild),
    joined_at: createdAt(guild.id),
    member_count: guild.members.size,
    members: bot && guild.sendsBotMember ? [memberPayload(bot)] : [],
    channels: channels.filter(({ thread }) => !thread).map((it) => gatewayChannelPayload(world, it)),
    threads: channels.filter(({ thread }) => thread && !thread.archived).map((it) => channelPayload(world, it)),
  };
}

export function messagePayload(world: World, message: MessageRecord) {
  const { id, channel, author, pinged, replyTo, answers } = message;
  const thread = channel.thread ? undefined : world.channels.get(id);
  // Without the message content intent, a member's words are hidden unless they are addressed to the bot.
  const readable = author.bot || !channel.guild || pinged.users.includes(world.bot.id);
  let componentId = 0;
  return {
    id,
    type: typeOf(message),
    channel_id: channel.id,
    author: userPayload(author),
    content: readable ? message.content : "",
    embeds: message.embeds.map((embed) => ({ type: "rich", ...embed })),
    components: message.components.map((row) => ({
      ...row,
      id: ++componentId,
      components: row.components.map((component) => ({ ...component, id: ++componentId })),
    })),
    attachments: message.attachments,
    flags: message.flags | (thread ? MessageFlags.HasThread : 0),
    timestamp: createdAt(id),
    edited_timestamp: message.editedAt ?? null,
    mention_everyone: pinged.everyone,
    mention_roles: pinged.roles,
    mentions: pinged.users.flatMap((userId) => world.users.get(userId) ?? []).map(userPayload),
    pinned: false,
    tts: false,
    thread: thread && channelPayload(world, thread),
    message_reference: replyTo && { type: 0, channel_id: channel.id, guild_id: channel.guild?.id, message_id: replyTo },
    ...(answers && { webhook_id: world.bot.id, application_id: world.bot.id }),
  };
}

function typeOf({ replyTo, answers }: MessageRecord): MessageType {
  if (answers?.command) return MessageType.ChatInputCommand;
  return replyTo ? MessageType.Reply : MessageType.Default;
}
