import { createHash } from "node:crypto";
import { type APIMessage, type ForumChannel, Routes, SnowflakeUtil } from "discord.js";
import type { Doubt, Post } from "../../governance/post.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { channelProblem } from "./channel-access.ts";
import type { Drawing } from "./draw-post.ts";
import { forumOf, ownPostsSince } from "./forum.ts";
import { isRefusedAs } from "./read-failure.ts";

/** Allows for our clock being ahead of Discord's. */
const CLOCK_SLACK_MS = 10 * 60_000;
/** A forum post has no nonce, so one that Discord may still be making gets this long to show up. */
const FORUM_PATIENCE_MS = 10_000;
const PAGE = 100;

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 24);
}

/** Recognises a message again. Discord trims text and leaves the nonce out of history, so only the letters count. */
export function fingerprintOf({ content, embeds }: Pick<Drawing, "content" | "embeds">): string {
  const [card] = embeds ?? [];
  const parts = [content, card?.author?.name, card?.title, card?.description];
  return hashOf(parts.map((part) => (part ?? "").replace(/[^\p{L}\p{N}]/gu, "")));
}

/** The messages of a channel or thread since a time, oldest first. */
async function* messagesSince({ rest }: Discord, channelId: string, since: number): AsyncIterable<APIMessage> {
  let after = SnowflakeUtil.generate({ timestamp: since, increment: 0n });
  for (;;) {
    const query = new URLSearchParams({ after: `${after}`, limit: `${PAGE}` });
    const page = (await rest.get(Routes.channelMessages(channelId), { query })) as APIMessage[];
    for (const message of page.toSorted((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1))) {
      after = BigInt(message.id);
      yield message;
    }
    if (page.length < PAGE) return;
  }
}

/** The opening messages of the bot's recent forum posts that are on no record. Each has the id of its post. */
async function* openersSince({ db }: Context, discord: Discord, forum: ForumChannel, since: number) {
  for (const id of await ownPostsSince(discord, forum, since)) {
    if (await db.outbox.isRecorded(id)) continue;
    try {
      yield (await discord.rest.get(Routes.channelMessage(id, id))) as APIMessage;
    } catch (error) {
      if (!isRefusedAs(error, "messageGone", "channelGone")) throw error;
    }
  }
}

async function findAmong({ db }: Context, { client }: Discord, messages: AsyncIterable<APIMessage>, doubt: Doubt) {
  try {
    for await (const { id, author, content, embeds, interaction_metadata } of messages) {
      if (author.id !== client.user.id || interaction_metadata) continue;
      const alike = doubt.fingerprints.includes(fingerprintOf({ content, embeds }));
      if (alike && !(await db.outbox.isRecorded(id))) return id;
    }
  } catch (error) {
    if (!doubt.threadId || !isRefusedAs(error, "channelGone")) throw error;
  }
  return null;
}

/** The message that an earlier attempt made after all. `null` only when it is safe to send again. */
export async function findEarlier(context: Context, discord: Discord, { doubt, guildId, channelId }: Post) {
  if (!doubt) return null;
  // Without the right to read it, Discord shows a channel as empty and gives no error. That right may come or go
  // while the history is being read, so it is checked on both sides.
  const requireAccess = async () => refuseIf(await channelProblem(discord.client, guildId, channelId));
  await requireAccess();
  const lookedAt = context.now();
  const since = doubt.since - CLOCK_SLACK_MS;
  const forum = doubt.threadId ? null : await forumOf(discord.client, { guildId, channelId });
  const messages = forum
    ? openersSince(context, discord, forum, since)
    : messagesSince(discord, doubt.threadId ?? channelId, since);
  const messageId = await findAmong(context, discord, messages, doubt);
  if (messageId) return { messageId, threadId: forum ? messageId : doubt.threadId };

  if (forum && lookedAt < doubt.latest + FORUM_PATIENCE_MS) {
    throw new Refusal("Discord did not say whether it made a post. Gavel is finding out.");
  }
  await requireAccess();
  return null;
}
