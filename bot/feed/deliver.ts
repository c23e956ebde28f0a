import { Routes } from "discord.js";
import { nameAmong } from "../../governance/daos/dao.ts";
import { isCard, isFlood, type Post, SHARED_CARD, SHARED_COMMENTS } from "../../governance/posts/post.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { NO_STAGES } from "../../governance/proposals/stages.ts";
import type { Context } from "../runtime/context.ts";
import { isRefusedAs } from "../runtime/discord/failure.ts";
import { hashOf } from "../runtime/hash.ts";
import { stagesOf } from "../sources/stages.ts";
import type { Courier } from "./courier.ts";
import { type Drawing, drawFloodPost, drawPost, drawThread, FLOOD_THREAD, NO_PINGS } from "./draw-post.ts";
import { drawJoinedReminders } from "./draw-reminders.ts";
import { findEarlier } from "./find-sent.ts";
import { type Sending, send } from "./send.ts";
import { openComments, sharedDraftPost } from "./shared-drafts.ts";
import { renameThread, tendThread } from "./tend-thread.ts";
import { drawWeek } from "./weekly-digest.ts";

/** A rush of votes makes one edit in this time. */
const EDIT_GAP_MS = 5000;
const RENAME_AGAIN_MS = 10_000;

/** An archived thread allows no edits, so it is opened again. */
async function patch({ rest }: Courier, post: Post, messageId: string, drawing: Drawing): Promise<void> {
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

async function edit({ db, now }: Context, courier: Courier, post: Post, messageId: string, drawing: Drawing | null) {
  const digest = drawing ? hashOf(drawing) : (post.digest ?? "");
  if (!drawing || digest === post.digest) return db.outbox.settle(post, { messageId, digest });
  // If this edit's answer is lost, what the message shows is unknown until another succeeds.
  await db.outbox.forgetDigest(post);
  try {
    await patch(courier, post, messageId, drawing);
  } catch (error) {
    if (isRefusedAs(error, "messageGone", "channelGone")) return db.outbox.markDeleted(post);
    throw error;
  }
  await db.outbox.settle(post, { messageId, digest, calmUntil: now() + EDIT_GAP_MS });
}

function show(context: Context, courier: Courier, post: Post, drawn: Omit<Sending, "post"> | null): Promise<void> {
  if (post.messageId) return edit(context, courier, post, post.messageId, drawn?.drawing ?? null);
  return drawn ? send(context, courier, { post, ...drawn }) : context.db.outbox.skip(post);
}

/** With its DAO named so that it cannot be taken for another that the server follows. */
async function toldApart({ db }: Context, proposal: Proposal, guildId: string): Promise<Proposal> {
  const { dao } = proposal;
  if (!dao.contracts) return proposal;
  const followed = (await db.follows.inServer(guildId)).map((follow) => follow.dao);
  return { ...proposal, dao: { ...dao, name: nameAmong(dao, followed) } };
}

/** The other proposals that a reminder stands for. Once it may have gone out, it takes in no more. */
async function joinedTo({ db }: Context, post: Post): Promise<Proposal[]> {
  if (!post.messageId && !post.unconfirmed) await db.posts.joined.gather(post);
  return db.proposals.getAll(await db.posts.joined.keysIn(post));
}

/** Makes Discord show one post as it should be now: sends it, edits it, or finds that it was sent already. */
export async function deliver(context: Context, courier: Courier, post: Post): Promise<void> {
  const { db, dashboardUrl } = context;
  const earlier = await findEarlier(context, courier, post);
  if (earlier) {
    const { messageId, threadId } = earlier;
    // The proposal may have moved on since that attempt, so the post stays due for one more look.
    return db.outbox.settle(
      { ...post, threadId },
      { messageId, digest: post.unconfirmed?.digest ?? null, again: true },
    );
  }
  if (isFlood(post.kind)) {
    const flood = await db.folds.flood(post.daoId, post.proposalKey);
    const drawing = flood && drawFloodPost(post, flood);
    return show(context, courier, post, drawing && { drawing, thread: FLOOD_THREAD });
  }
  if (post.kind === SHARED_COMMENTS) return openComments(context, courier, post);
  if (post.kind === SHARED_CARD) return show(context, courier, post, await sharedDraftPost(context, post));
  if (post.kind === "week") {
    const drawing = post.messageId ? null : await drawWeek(context, post);
    return show(context, courier, post, drawing && { drawing, thread: { ...FLOOD_THREAD, name: "This week" } });
  }
  const stored = await db.proposals.get(post.proposalKey);
  if (!stored) return show(context, courier, post, null);
  const proposal = isCard(post.kind) ? await toldApart(context, stored, post.guildId) : stored;
  if (post.kind === "thread") return tendThread(context, courier, post, proposal);
  const showsStages = isCard(post.kind) || (post.kind === "result" && proposal.ballot.poll);
  const stages = showsStages ? await stagesOf(context, proposal, post.guildId) : NO_STAGES;
  const joined = post.kind === "reminder" ? await joinedTo(context, post) : [];
  const drawing =
    joined.length > 0
      ? drawJoinedReminders(post, [proposal, ...joined])
      : drawPost(post, { proposal, reasons: await db.posts.reasons.listedIn(post), dashboardUrl, stages });
  const thread = drawThread(post, proposal);
  await show(context, courier, post, drawing && { drawing, thread });

  // A forum post bears the title too, and may have no discussion that would see to it.
  if (!(proposal.listing || proposal.edits) || !post.messageId || post.messageId !== post.threadId) return;
  await renameThread(courier, post.messageId, thread).catch(async (error: unknown) => {
    await db.posts.redraw(proposal.key, "tally", context.now() + RENAME_AGAIN_MS);
    throw error;
  });
}
