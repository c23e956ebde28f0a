import { GatewayIntentBits, MessageFlags } from "discord.js";
import { refuse } from "./errors.ts";
import { messagePayload } from "./payloads.ts";
import { pingsOf } from "./pings.ts";
import type { AllowedMentions, Embed, MessageBody } from "./schemas/message.ts";
import {
  type Attachment,
  announce,
  type ChannelRecord,
  type MessageRecord,
  nextId,
  type Upload,
  type World,
} from "./world.ts";

/** What a request wants a message to say. */
export interface Draft {
  body: MessageBody;
  files: Upload[];
}

export const isEphemeral = ({ flags = 0 }: { flags?: number }) => Boolean(flags & MessageFlags.Ephemeral);

/** A message that is part of a channel's history, else 10008. */
export function publicMessage(channel: ChannelRecord, id = ""): MessageRecord {
  const message = channel.messages.get(id);
  return message && !isEphemeral(message) ? message : refuse("unknownMessage");
}

/** Stores a file and returns the attachment whose URL serves it. */
export function storeFile(world: World, { name, data, contentType = "application/octet-stream" }: Upload): Attachment {
  const id = nextId();
  const url = `${world.origin}/attachments/${id}/${encodeURIComponent(name)}`;
  world.files.set(id, { name, data, contentType });
  return { id, filename: name, content_type: contentType, size: Buffer.byteLength(data), url, proxy_url: url };
}

/** Refuses a draft that would make a new message with nothing in it. */
export function demandContent({ body, files }: Draft): void {
  if (isEmpty({ ...body, attachments: files })) refuse("emptyMessage");
}

/** Adds a message to a channel. The caller has checked that it may. */
export function postMessage(
  world: World,
  channel: ChannelRecord,
  draft: Draft,
  fields: Partial<Pick<MessageRecord, "id" | "author" | "flags" | "replyTo" | "answers">> = {},
): MessageRecord {
  if (!((fields.flags ?? 0) & MessageFlags.Loading)) demandContent(draft);
  const message: MessageRecord = {
    id: nextId(),
    channel,
    author: world.bot,
    content: "",
    embeds: [],
    components: [],
    attachments: [],
    flags: (draft.body.flags ?? 0) & (MessageFlags.SuppressEmbeds | MessageFlags.SuppressNotifications),
    pinged: { everyone: false, roles: [], users: [] },
    edits: 0,
    ...fields,
  };
  Object.assign(message, revised(world, message, draft));
  message.pinged = pingsOf(message, draft.body.allowed_mentions ?? defaultMentions(message));
  channel.messages.set(message.id, message);
  announceMessage(world, "MESSAGE_CREATE", message);
  return message;
}

/** Edits a message. Filling in a deferred reply does not count as an edit. */
export function editMessage(world: World, message: MessageRecord, draft: Draft): MessageRecord {
  if (message.channel.thread?.archived) refuse("threadArchived");
  const next = revised(world, message, draft);
  if (isEmpty(next)) refuse("emptyMessage");
  Object.assign(message, next);
  if (message.flags & MessageFlags.Loading) message.flags &= ~MessageFlags.Loading;
  else Object.assign(message, { edits: message.edits + 1, editedAt: new Date().toISOString() });
  message.pinged = pingsOf(message, draft.body.allowed_mentions ?? defaultMentions(message));
  announceMessage(world, "MESSAGE_UPDATE", message);
  return message;
}

export function deleteMessage(world: World, message: MessageRecord): void {
  message.channel.messages.delete(message.id);
  announceMessage(world, "MESSAGE_DELETE", message);
}

function isEmpty(it: Pick<MessageBody, "content" | "embeds" | "components"> & { attachments: unknown[] }): boolean {
  return !(it.content?.trim() || it.embeds?.length || it.components?.length || it.attachments.length);
}

function defaultMentions({ answers }: MessageRecord): AllowedMentions {
  return answers ? { parse: ["users"] } : { parse: ["users", "roles", "everyone"], replied_user: true };
}

function revised(world: World, message: MessageRecord, { body, files }: Draft) {
  const kept = message.attachments.filter(({ id }) => body.attachments?.some((it) => it.id === id) ?? true);
  const attachments = [...kept, ...files.map((file) => storeFile(world, file))];
  const embeds = body.embeds === undefined ? message.embeds : (body.embeds ?? []);
  return {
    content: body.content === undefined ? message.content : (body.content ?? "").trim(),
    components: body.components === undefined ? message.components : (body.components ?? []),
    embeds: embeds
      .filter(({ url }, index) => !url || embeds.findIndex((it) => it.url === url) === index)
      .map((embed) => withAttachedImages(embed, attachments)),
    attachments,
  };
}

function withAttachedImages(embed: Embed, attachments: Attachment[]): Embed {
  const resolved = { ...embed };
  for (const key of ["image", "thumbnail"] as const) {
    if (!embed[key]?.url.startsWith("attachment:")) continue;
    const file = attachments.findLast(({ filename }) => embed[key]?.url === `attachment://${filename}`);
    resolved[key] = file && { url: file.url };
  }
  return resolved;
}

function announceMessage(world: World, type: string, message: MessageRecord): void {
  if (isEphemeral(message)) {
    world.events.emit("change");
    return;
  }
  const { guild, id } = message.channel;
  const data = type === "MESSAGE_DELETE" ? { id: message.id, channel_id: id } : messagePayload(world, message);
  const intent = guild ? GatewayIntentBits.GuildMessages : GatewayIntentBits.DirectMessages;
  announce(world, { type, data: { ...data, guild_id: guild?.id }, guild, intent });
}
