import { type APIThreadChannel, Routes } from "discord.js";
import { awaitsVotes } from "../../governance/posts/notes.ts";
import { LONGEST_PAUSE_MS, type Post } from "../../governance/posts/post.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isTakenDown } from "../../governance/proposals/proposal.ts";
import type { Context } from "../runtime/context.ts";
import { isRefusedAs } from "../runtime/discord/failure.ts";
import { hashOf } from "../runtime/hash.ts";
import type { Courier } from "./courier.ts";
import type { ThreadForm } from "./draw-post.ts";
import { drawThread } from "./draw-post.ts";
import { reasonsThatFit } from "./draw-reasons.ts";

/** In a rush, the reasons of this long share a message. */
const BATCH_GAP_MS = LONGEST_PAUSE_MS;
const MAX_PER_MESSAGE = 20;
const MOST_NAMES = 5000;

/** A thread has its message's id, so making it twice is harmless. `null` if there is to be none. */
async function openThread({ db }: Context, { rest }: Courier, post: Post, proposal: Proposal): Promise<string | null> {
  const card = await db.posts.card(post.guildId, post.proposalKey);
  if (card?.state !== "sent" || !card.messageId || card.channelId !== post.channelId) return null;
  if (card.threadId) return card.threadId;
  if (isTakenDown(proposal)) return null;
  const settings = await db.follows.settings(post.guildId, proposal.dao.id);
  if (!settings?.threads) return null;
  // Once voting is over, only reasons that still wait for it make one worth opening.
  if (!awaitsVotes(proposal.status) && (await db.posts.reasons.waiting(post, settings, 1)).length === 0) return null;
  try {
    await rest.post(Routes.threads(card.channelId, card.messageId), { body: drawThread(post, proposal) });
  } catch (error) {
    if (isRefusedAs(error, "messageGone", "channelGone")) return null;
    // One that is forbidden until voting is over is no longer worth having.
    if (isRefusedAs(error, "forbidden") && !awaitsVotes(proposal.status)) return null;
    if (!isRefusedAs(error, "threadExists")) throw error;
  }
  return card.messageId;
}

/** Discord allows few renames, so a name that is not remembered is asked for first. */
export async function renameThread({ rest, threadNames }: Courier, threadId: string, { name }: ThreadForm) {
  const route = Routes.channel(threadId);
  try {
    const known = threadNames.get(threadId) ?? ((await rest.get(route)) as APIThreadChannel).name;
    // If the answer is lost, the name is unknown.
    threadNames.delete(threadId);
    if (known !== name) await rest.patch(route, { body: { name, archived: false } });
    if (threadNames.size >= MOST_NAMES) threadNames.clear();
    threadNames.set(threadId, name);
  } catch (error) {
    if (!isRefusedAs(error, "channelGone", "locked", "forbidden")) throw error;
  }
}

/** Where a title can change, a thread's name follows it. Its post's digest is that of the name that it has. */
async function rename(courier: Courier, post: Post, proposal: Proposal): Promise<string> {
  if (!proposal.listing && !proposal.edits && !post.digest) return "";
  const form = drawThread(post, proposal);
  if (post.threadId && post.digest !== hashOf(form.name)) await renameThread(courier, post.threadId, form);
  return hashOf(form.name);
}

/** Opens a proposal's discussion thread if need be, and puts its next message of reasons in the outbox. */
export async function tendThread(context: Context, courier: Courier, post: Post, proposal: Proposal): Promise<void> {
  const { db, now } = context;
  const threadId = post.threadId ?? (await openThread(context, courier, post, proposal));
  if (!threadId) return db.outbox.skip(post);
  const thread = { ...post, threadId };
  const digest = await rename(courier, post, proposal);

  await db.transaction(async ({ follows, outbox, posts }) => {
    const settings = await follows.settings(post.guildId, proposal.dao.id);
    const waiting =
      settings?.threads && !isTakenDown(proposal)
        ? await posts.reasons.waiting(thread, settings, MAX_PER_MESSAGE + 1)
        : [];
    const ids = reasonsThatFit(proposal, waiting.slice(0, MAX_PER_MESSAGE)).map(({ id }) => id);
    const shown = { messageId: threadId, digest };
    if (ids.length === 0) return outbox.settle(thread, shown);
    await posts.addReasons(proposal, thread, ids, now());
    const more = ids.length < waiting.length;
    await outbox.settle(thread, more ? { ...shown, again: true } : { ...shown, calmUntil: now() + BATCH_GAP_MS });
  });
}
