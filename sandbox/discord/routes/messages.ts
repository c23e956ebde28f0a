import { PermissionFlagsBits as Can, ChannelType, MessageFlags } from "discord.js";
import { z } from "zod";
import { announceChannel } from "../channels.ts";
import { invalidForm, refuse } from "../errors.ts";
import { type Draft, deleteMessage, editMessage, isEphemeral, postMessage, publicMessage } from "../messages.ts";
import { messagePayload } from "../payloads.ts";
import { can, demand, joinedGuilds, visibleChannel } from "../permissions.ts";
import { type Call, NO_CONTENT, ok, type Routes } from "../request.ts";
import { parseForm, snowflake } from "../schemas/form.ts";
import { type MessageBody, messageBody } from "../schemas/message.ts";
import type { ChannelRecord, MessageRecord, World } from "../world.ts";

const cursor = snowflake.transform(BigInt).optional();
const paging = z.object({ limit: z.coerce.number().int().min(1).max(100).default(50), before: cursor, after: cursor });

/** The message in a request's body, checked against every limit. */
export const draftOf = ({ body, files }: Call): Draft => ({ body: parseForm(messageBody, body), files });

/** The permissions that a draft's embeds and files need. */
export const extrasOf = ({ body, files }: Draft) =>
  (body.embeds?.length ? Can.EmbedLinks : 0n) | (files.length ? Can.AttachFiles : 0n);

/** Reading, sending, editing, deleting and publishing messages. */
export function messageRoutes(world: World, nonceWindowMs: number): Routes {
  const messageAt = ({ params }: Call) => publicMessage(visibleChannel(world, params.channel), params.message);

  function send(channel: ChannelRecord, draft: Draft): MessageRecord {
    const { nonce, enforce_nonce } = draft.body;
    demandSending(world, channel, draft);
    const first = nonce === undefined ? undefined : world.nonces.get(String(nonce));
    if (enforce_nonce && first && Date.now() - first.at < nonceWindowMs) return first.message;

    const message = postMessage(world, channel, draft, { replyTo: replyTarget(world, channel, draft.body) });
    if (nonce !== undefined) world.nonces.set(String(nonce), { message, at: Date.now() });
    if (channel.thread?.archived) {
      channel.thread.archived = false;
      announceChannel(world, "UPDATE", channel);
    }
    return message;
  }

  return {
    "GET /channels/:channel/messages": ({ params, query }) => {
      const channel = visibleChannel(world, params.channel);
      const { limit, before, after } = parseForm(paging, query);
      if (!can(channel, world.bot.id, Can.ReadMessageHistory)) return ok([]);
      const history = [...channel.messages.values()].filter((message) => !isEphemeral(message));
      const page =
        after !== undefined && before === undefined
          ? history.filter(({ id }) => BigInt(id) > after).slice(0, limit)
          : history.filter(({ id }) => before === undefined || BigInt(id) < before).slice(-limit);
      return ok(page.reverse().map((message) => messagePayload(world, message)));
    },
    "POST /channels/:channel/messages": (call) => {
      const channel = visibleChannel(world, call.params.channel);
      const draft = draftOf(call);
      return ok({ ...messagePayload(world, send(channel, draft)), nonce: draft.body.nonce });
    },
    "GET /channels/:channel/messages/:message": (call) => {
      const channel = visibleChannel(world, call.params.channel);
      if (!can(channel, world.bot.id, Can.ReadMessageHistory)) refuse("missingAccess");
      return ok(messagePayload(world, messageAt(call)));
    },
    "PATCH /channels/:channel/messages/:message": (call) => {
      const message = messageAt(call);
      const draft = draftOf(call);
      if (message.author !== world.bot) refuse("notTheAuthor");
      demand(world, message.channel, extrasOf(draft));
      return ok(messagePayload(world, editMessage(world, message, draft)));
    },
    "DELETE /channels/:channel/messages/:message": (call) => {
      const message = messageAt(call);
      if (message.author !== world.bot) demand(world, message.channel, Can.ManageMessages);
      deleteMessage(world, message);
      return NO_CONTENT;
    },
    "POST /channels/:channel/messages/:message/crosspost": (call) => {
      const message = messageAt(call);
      if (message.channel.type !== ChannelType.GuildAnnouncement) refuse("wrongChannelType");
      demand(world, message.channel, Can.SendMessages | (message.author === world.bot ? 0n : Can.ManageMessages));
      if (message.flags & MessageFlags.Crossposted) refuse("alreadyCrossposted");
      message.flags |= MessageFlags.Crossposted;
      return ok(messagePayload(world, message));
    },
  };
}

function demandSending(world: World, channel: ChannelRecord, draft: Draft): void {
  const { recipient, thread, forum } = channel;
  if (forum) refuse("notATextChannel");
  if (recipient?.dmsClosed) refuse("dmsClosed");
  if (recipient && !joinedGuilds(world).some(({ members }) => members.has(recipient.id))) refuse("noMutualGuilds");
  demand(world, channel, (thread ? Can.SendMessagesInThreads : Can.SendMessages) | extrasOf(draft));
  if (thread?.locked && !can(channel, world.bot.id, Can.ManageThreads)) refuse("threadLocked");
}

function replyTarget(world: World, channel: ChannelRecord, { message_reference }: MessageBody): string | undefined {
  if (!message_reference) return undefined;
  const { message_id, channel_id = channel.id, fail_if_not_exists = true } = message_reference;
  if (!can(channel, world.bot.id, Can.ReadMessageHistory)) refuse("replyNeedsHistory");
  if (channel_id === channel.id && channel.messages.has(message_id)) return message_id;
  if (!fail_if_not_exists) return undefined;
  throw invalidForm({
    path: ["message_reference"],
    code: "MESSAGE_REFERENCE_UNKNOWN_MESSAGE",
    message: "Unknown message",
  });
}
