import { type APIMessage, DiscordAPIError, RESTJSONErrorCodes, Routes } from "discord.js";
import { isNote, type Post } from "../../governance/post.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { channelProblem } from "./channel-access.ts";
import { type Drawing, drawPost, NO_PINGS, pingsOf } from "./draw-post.ts";
import { fingerprintOf, hashOf, lookalikes } from "./find-sent.ts";

/** A rush of votes makes one edit in this time. */
const EDIT_GAP_MS = 5000;

const GONE: unknown[] = [RESTJSONErrorCodes.UnknownMessage, RESTJSONErrorCodes.UnknownChannel];

/** The message that an earlier attempt made after all, if there is one. */
async function findEarlier({ db }: Context, { client, rest }: Discord, post: Post): Promise<string | null> {
  if (!post.doubt) return null;
  for await (const id of lookalikes(rest, client.user.id, post.channelId, post.doubt)) {
    if (!(await db.outbox.isRecorded(id))) return id;
  }
  // Without the right to read it, Discord shows a channel as empty and gives no error.
  const problem = await channelProblem(client, post.guildId, post.channelId);
  if (problem) throw new Refusal(problem);
  return null;
}

async function replyTo({ db }: Context, post: Post) {
  const card = isNote(post.kind) ? await db.posts.card(post.guildId, post.proposalKey) : undefined;
  if (!card?.messageId || card.channelId !== post.channelId || card.state === "deleted") return undefined;
  return { message_id: card.messageId, fail_if_not_exists: false };
}

async function send(context: Context, { rest }: Discord, post: Post, drawing: Drawing): Promise<void> {
  const { db, now } = context;
  const drawn = hashOf(drawing);
  // The nonce may get us an earlier attempt's message, so what it shows is only known if every attempt drew the same.
  const digest = !post.doubt || post.doubt.digest === drawn ? drawn : null;
  const fingerprints = [...new Set([...(post.doubt?.fingerprints ?? []), fingerprintOf(drawing)])];
  const body = {
    ...drawing,
    allowed_mentions: pingsOf(post),
    message_reference: await replyTo(context, post),
    nonce: hashOf([post.id, post.channelId, post.proposalKey, post.kind]),
    enforce_nonce: true,
  };

  await db.outbox.setDoubt(post, { since: post.doubt?.since ?? now(), fingerprints, digest });
  try {
    const { id } = (await rest.post(Routes.channelMessages(post.channelId), { body })) as APIMessage;
    await db.outbox.settle(post, { messageId: id, digest });
  } catch (error) {
    if (error instanceof DiscordAPIError) await db.outbox.setDoubt(post, post.doubt);
    throw error;
  }
}

async function edit({ db, now }: Context, { rest }: Discord, post: Post, messageId: string, drawing: Drawing | null) {
  const digest = drawing ? hashOf(drawing) : (post.digest ?? "");
  if (!drawing || digest === post.digest) return db.outbox.settle(post, { messageId, digest });
  // If this edit's answer is lost, what the message shows is unknown until another succeeds.
  await db.outbox.forgetDigest(post);
  try {
    await rest.patch(Routes.channelMessage(post.channelId, messageId), {
      body: { ...drawing, allowed_mentions: NO_PINGS },
    });
  } catch (error) {
    if (error instanceof DiscordAPIError && GONE.includes(error.code)) return db.outbox.markDeleted(post);
    throw error;
  }
  await db.outbox.settle(post, { messageId, digest, calmUntil: now() + EDIT_GAP_MS });
}

/** Makes Discord show one post as it should be now: sends it, edits it, or finds that it was sent already. */
export async function deliver(context: Context, discord: Discord, post: Post): Promise<void> {
  const { db } = context;
  const earlier = await findEarlier(context, discord, post);
  if (earlier) {
    // The proposal may have moved on since that attempt, so the post stays due for one more look.
    return db.outbox.settle({ ...post, revision: -1 }, { messageId: earlier, digest: post.doubt?.digest ?? null });
  }
  const proposal = await db.proposals.get(post.proposalKey);
  const drawing = proposal ? drawPost(post, proposal) : null;
  if (post.messageId) return edit(context, discord, post, post.messageId, drawing);
  return drawing ? send(context, discord, post, drawing) : db.outbox.skip(post);
}
