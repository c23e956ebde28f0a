import { Routes } from "discord.js";
import type { Post } from "../../governance/post.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { type Drawing, drawPost, NO_PINGS } from "./draw-post.ts";
import { findEarlier, hashOf } from "./find-sent.ts";
import { isRefusedAs } from "./read-failure.ts";
import { send } from "./send.ts";
import { tendThread } from "./tend-thread.ts";

/** A rush of votes makes one edit in this time. */
const EDIT_GAP_MS = 5000;

/** An archived thread allows no edits, so it is opened again. */
async function patch({ rest }: Discord, post: Post, messageId: string, drawing: Drawing): Promise<void> {
  const place = post.threadId ?? post.channelId;
  const request = () =>
    rest.patch(Routes.channelMessage(place, messageId), { body: { ...drawing, allowed_mentions: NO_PINGS } });
  try {
    await request();
  } catch (error) {
    if (!isRefusedAs(error, "archived")) throw error;
    await rest.patch(Routes.channel(place), { body: { archived: false } });
    await request();
  }
}

async function edit({ db, now }: Context, discord: Discord, post: Post, messageId: string, drawing: Drawing | null) {
  const digest = drawing ? hashOf(drawing) : (post.digest ?? "");
  if (!drawing || digest === post.digest) return db.outbox.settle(post, { messageId, digest });
  // If this edit's answer is lost, what the message shows is unknown until another succeeds.
  await db.outbox.forgetDigest(post);
  try {
    await patch(discord, post, messageId, drawing);
  } catch (error) {
    if (isRefusedAs(error, "messageGone", "channelGone")) return db.outbox.markDeleted(post);
    throw error;
  }
  await db.outbox.settle(post, { messageId, digest, calmUntil: now() + EDIT_GAP_MS });
}

/** Makes Discord show one post as it should be now: sends it, edits it, or finds that it was sent already. */
export async function deliver(context: Context, discord: Discord, post: Post): Promise<void> {
  const { db, dashboardUrl } = context;
  const earlier = await findEarlier(context, discord, post);
  if (earlier) {
    const { messageId, threadId } = earlier;
    // The proposal may have moved on since that attempt, so the post stays due for one more look.
    return db.outbox.settle({ ...post, threadId }, { messageId, digest: post.doubt?.digest ?? null, again: true });
  }
  const proposal = await db.proposals.get(post.proposalKey);
  if (proposal && post.kind === "thread") return tendThread(context, discord, post, proposal);
  const reasons = await db.posts.reasons.listedIn(post);
  const drawing = proposal ? drawPost(post, { proposal, reasons, dashboardUrl }) : null;
  if (post.messageId) return edit(context, discord, post, post.messageId, drawing);
  return proposal && drawing ? send(context, discord, { post, proposal, drawing }) : db.outbox.skip(post);
}
