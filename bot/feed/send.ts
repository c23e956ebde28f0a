import { type APIMessage, type APIThreadChannel, type ForumChannel, Routes } from "discord.js";
import { isCard, type Post } from "../../governance/posts/post.ts";
import type { Context } from "../runtime/context.ts";
import { fromDiscord, isRefused, isRefusedAs } from "../runtime/discord/failure.ts";
import { hashOf } from "../runtime/hash.ts";
import type { Courier } from "./courier.ts";
import { type Drawing, pingsOf, type ThreadForm } from "./draw-post.ts";
import { fingerprintOf } from "./find-sent.ts";
import { forumOf, requiredTag } from "./forum.ts";

export interface Sending {
  post: Post;
  drawing: Drawing;
  /** For the post that it opens, if its channel is a forum. */
  thread: ThreadForm;
}

type Request = () => Promise<{ messageId: string; threadId: string | null }>;

/** Makes a request that creates a message, after leaving the trace by which a lost answer is made good. */
async function traced(
  { db, now }: Context,
  courier: Courier,
  { post, drawing }: Sending,
  threadId: string | null,
  request: Request,
) {
  const drawn = hashOf(drawing);
  // The nonce may get us an earlier attempt's message, so what it shows is only known if every attempt drew the same.
  const digest = !post.unconfirmed || post.unconfirmed.digest === drawn ? drawn : null;
  const fingerprints = [...new Set([...(post.unconfirmed?.fingerprints ?? []), fingerprintOf(drawing)])];
  const since = post.unconfirmed?.since ?? (await courier.discordTime());
  await db.outbox.setUnconfirmed(post, { since, latest: now(), threadId, fingerprints, digest });
  try {
    const sent = await request();
    await db.outbox.settle({ ...post, threadId: sent.threadId }, { messageId: sent.messageId, digest });
  } catch (error) {
    if (isRefused(error)) await db.outbox.setUnconfirmed(post, post.unconfirmed);
    throw error;
  }
}

async function replyTo({ db }: Context, post: Post) {
  const alone = isCard(post.kind) || post.withheld.includes("reply");
  const card = alone ? undefined : await db.posts.card(post.guildId, post.proposalKey);
  if (!card?.messageId || card.channelId !== post.channelId || card.state === "deleted") return undefined;
  return { message_id: card.messageId, fail_if_not_exists: false };
}

async function sendMessage(context: Context, courier: Courier, sending: Sending, threadId: string | null) {
  const { post, drawing } = sending;
  const place = threadId ?? post.channelId;
  const body = {
    ...drawing,
    allowed_mentions: pingsOf(post),
    message_reference: threadId ? undefined : await replyTo(context, post),
    nonce: hashOf([post.id, place, post.proposalKey, post.kind]),
    enforce_nonce: true,
  };
  await traced(context, courier, sending, threadId, async () => {
    const { id } = (await courier.rest.post(Routes.channelMessages(place), { body })) as APIMessage;
    return { messageId: id, threadId };
  });
}

/** False if the thread takes no messages: it is gone or locked, or it refuses in one of the `also` ways. */
async function sendInThread(
  context: Context,
  courier: Courier,
  sending: Sending,
  threadId: string,
  ...also: "forbidden"[]
) {
  try {
    await sendMessage(context, courier, sending, threadId);
    return true;
  } catch (error) {
    if (!isRefusedAs(error, "channelGone", "locked", ...also)) throw error;
    if (isRefusedAs(error, "channelGone")) await context.db.outbox.markThreadDeleted(sending.post, threadId);
    return false;
  }
}

/** A card opens a forum post, and notes go in it. A note that cannot is not lost: it opens a post of its own. */
async function sendInForum(context: Context, courier: Courier, sending: Sending, forum: ForumChannel): Promise<void> {
  const { post, drawing, thread } = sending;
  for (const threadId of isCard(post.kind) ? [] : await context.db.posts.forumPosts(post)) {
    if (await sendInThread(context, courier, sending, threadId, "forbidden")) return;
  }
  const tag = requiredTag(forum);
  const body = {
    ...thread,
    applied_tags: tag ? [tag.id] : [],
    message: { ...drawing, allowed_mentions: pingsOf(post) },
  };
  await traced(context, courier, sending, null, async () => {
    const { id } = (await courier.rest.post(Routes.threads(forum.id), { body })) as APIThreadChannel;
    return { messageId: id, threadId: id };
  });
}

/** Sends a post for the first time, in the way that its channel takes. */
export async function send(context: Context, courier: Courier, sending: Sending): Promise<void> {
  const { post } = sending;
  if (post.threadId) {
    // A moderator who locks or deletes a discussion wants no more in it.
    if (!(await sendInThread(context, courier, sending, post.threadId))) await context.db.outbox.markDeleted(post);
    return;
  }
  const forum = await fromDiscord(forumOf(courier.client, post));
  return forum ? sendInForum(context, courier, sending, forum) : sendMessage(context, courier, sending, null);
}
