import { ButtonStyle, ComponentType, Routes, userMention } from "discord.js";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Post } from "../../governance/posts/post.ts";
import { SHARED_CARD } from "../../governance/posts/post.ts";
import { headingOf } from "../../governance/proposals/draft.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import type { SharedDraft } from "../../governance/proposals/shared-draft.ts";
import { cut } from "../../governance/text/cut.ts";
import { defuse, unlinked } from "../../governance/text/defuse.ts";
import { describe } from "../../governance/text/describe.ts";
import type { Context } from "../runtime/context.ts";
import { isRefused } from "../runtime/discord/failure.ts";
import type { Courier } from "./courier.ts";
import { drawActions, ROOM } from "./draw-actions.ts";
import { actionButton } from "./draw-buttons.ts";
import { authorOf } from "./draw-card.ts";
import type { Drawing } from "./draw-post.ts";
import { FLOOD_THREAD, lacksText, MAX_THREAD_NAME, WITHHELD } from "./draw-post.ts";
import type { Sending } from "./send.ts";

const COLOR = 0x8b8894;

const GONE: Drawing = { embeds: [{ description: "The draft that stood here is no longer kept." }], components: [] };

function standing({ userId, sponsorNeeds }: SharedDraft, made: Proposal | undefined): string {
  if (made) return `It has been submitted, as **${labelOf(made)}**. Vote on its card.`;
  const asks = sponsorNeeds
    ? `asks for a sponsor: someone with ${unlinked(sponsorNeeds, 150)} to submit it`
    : "asks for comments";
  return `${userMention(userId)} ${asks}. It is not a proposal yet, and cannot be voted on.`;
}

function drawShared(post: Post, shared: SharedDraft, dao: Dao, made: Proposal | undefined): Drawing {
  const { content, analysis } = shared;
  const { title, summary } = lacksText(post)
    ? { title: WITHHELD, summary: "" }
    : describe(content.shown ?? content.description);
  const doing = lacksText(post)
    ? []
    : drawActions({ dao, actions: content.actions, analysis }, { ...ROOM.card, rest: "Press Read in full." }).fields;
  const buttons = [
    ...(made ? [] : [actionButton("Submit it", `propose:sponsor:${shared.key}`, ButtonStyle.Primary)]),
    actionButton("Read in full", `propose:read:${shared.key}`),
  ];
  const embed = {
    ...(!lacksText(post) && { author: authorOf(dao) }),
    title: `Draft: ${defuse(title, 240)}`,
    ...(summary && { description: defuse(summary, 600) }),
    color: COLOR,
    fields: [...doing, { name: "Where it stands", value: standing(shared, made) }],
    footer: { text: "Title and summary are the author's words" },
  };
  return { embeds: [embed], components: [{ type: ComponentType.ActionRow, components: buttons }] };
}

/** What a shared draft's message should show now, and the name of its thread. */
export async function sharedDraftPost({ db }: Context, post: Post): Promise<Omit<Sending, "post"> | null> {
  const [shared, dao] = [await db.sharedDrafts.get(post.proposalKey), await db.daos.get(post.daoId)];
  const name = cut(`Draft: ${shared && !lacksText(post) ? headingOf(shared.draft) : "comments"}`, MAX_THREAD_NAME);
  const thread = { ...FLOOD_THREAD, name };
  if (!shared || !dao) return post.messageId ? { drawing: GONE, thread } : null;
  const made = shared.proposalKey ? await db.proposals.get(shared.proposalKey) : undefined;
  return { drawing: drawShared(post, shared, dao, made?.dropped ? undefined : made), thread };
}

/** Opens the thread for comments, where Gavel may and the draft does not stand in one already. */
export async function openComments(context: Context, { rest }: Courier, post: Post): Promise<void> {
  const { db } = context;
  const [card, drawn] = [
    await db.posts.card(post.guildId, post.proposalKey, SHARED_CARD),
    await sharedDraftPost(context, post),
  ];
  if (card?.state === "sent" && card.messageId && !card.threadId && drawn) {
    await rest.post(Routes.threads(card.channelId, card.messageId), { body: drawn.thread }).catch((error: unknown) => {
      if (!isRefused(error)) throw error;
    });
  }
  await db.outbox.skip(post);
}
