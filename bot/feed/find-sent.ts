import { type APIMessage, type ForumChannel, Routes, SnowflakeUtil } from "discord.js";
import { phrase } from "../../governance/effects/phrase.ts";
import type { Post, UnconfirmedSend } from "../../governance/posts/post.ts";
import { Problem, throwIf } from "../../governance/problems/problem.ts";
import type { Context } from "../runtime/context.ts";
import { fromDiscord, isRefusedAs } from "../runtime/discord/failure.ts";
import { hashOfLetters } from "../runtime/hash.ts";
import { whyNotPost } from "./channel-access.ts";
import type { Courier } from "./courier.ts";
import type { Drawing } from "./draw-post.ts";
import { forumOf, ownPostsSince } from "./forum.ts";

/** Discord's answers are dated by whatever stands in front of it, whose clock may be ahead. */
const CLOCK_SLACK_MS = 10 * 60_000;
/** How far back to look for a send whose time is in the future, and so says nothing. */
const UNDATED_MS = 7 * 86_400_000;
/** A forum post has no nonce, so one that Discord may still be making gets this long to show up. */
const FORUM_PATIENCE_MS = 10_000;
const PAGE = 100;

export function fingerprintOf({ content, embeds }: Pick<Drawing, "content" | "embeds">): string {
  const [card] = embeds ?? [];
  return hashOfLetters([content, card?.author?.name, card?.title, card?.description]);
}

/** The messages of a channel or thread since a time, oldest first. */
async function* messagesSince({ rest }: Courier, channelId: string, since: number): AsyncIterable<APIMessage> {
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
async function* openersSince({ db }: Context, courier: Courier, forum: ForumChannel, since: number) {
  for (const id of await ownPostsSince(courier, forum, since)) {
    if (await db.outbox.isRecorded(id)) continue;
    try {
      yield (await courier.rest.get(Routes.channelMessage(id, id))) as APIMessage;
    } catch (error) {
      if (!isRefusedAs(error, "messageGone", "channelGone")) throw error;
    }
  }
}

async function findAmong(
  { db }: Context,
  { client }: Courier,
  messages: AsyncIterable<APIMessage>,
  unconfirmed: UnconfirmedSend,
) {
  try {
    for await (const { id, author, content, embeds, interaction_metadata } of messages) {
      if (author.id !== client.user.id || interaction_metadata) continue;
      const alike = unconfirmed.fingerprints.includes(fingerprintOf({ content, embeds }));
      if (alike && !(await db.outbox.isRecorded(id))) return id;
    }
  } catch (error) {
    if (!unconfirmed.threadId || !isRefusedAs(error, "channelGone")) throw error;
  }
  return null;
}

async function requireAccess({ client }: Courier, { guildId, channelId }: Post): Promise<void> {
  throwIf(await fromDiscord(whyNotPost(client, guildId, channelId)));
}

/** The message that an earlier attempt made after all. `null` only when it is safe to send again. */
export async function findEarlier(context: Context, courier: Courier, post: Post) {
  const { unconfirmed, channelId } = post;
  if (!unconfirmed) return null;
  const waited = courier.unconfirmedFor(post);
  // Without the right to read it, Discord shows a channel as empty and gives no error. That right may come or go
  // while the history is being read, so it is checked on both sides.
  await requireAccess(courier, post);
  const present = await courier.discordTime();
  const since =
    unconfirmed.since > present + CLOCK_SLACK_MS ? present - UNDATED_MS : unconfirmed.since - CLOCK_SLACK_MS;
  const forum = unconfirmed.threadId ? null : await fromDiscord(forumOf(courier.client, post));
  const messages = forum
    ? openersSince(context, courier, forum, since)
    : messagesSince(courier, unconfirmed.threadId ?? channelId, since);
  const messageId = await findAmong(context, courier, messages, unconfirmed);
  if (!messageId) {
    if (forum && waited < FORUM_PATIENCE_MS) throw new Problem(phrase("forumUnsure"));
    await requireAccess(courier, post);
  }
  courier.forgetUnconfirmed(post);
  return messageId ? { messageId, threadId: forum ? messageId : unconfirmed.threadId } : null;
}
