import { AllowedMentionsTypes, type APIAllowedMentions, MessageFlags } from "discord.js";
import { hasUsualLabels } from "../../governance/ballots/basic.ts";
import type { StoredSimulation } from "../../governance/effects/analysis.ts";
import type { Flood } from "../../governance/posts/flood.ts";
import { relevanceOf } from "../../governance/posts/notes.ts";
import { isCard, isFlood, isReasons, type Post, type Reason } from "../../governance/posts/post.ts";
import { isFlagged, isTakenDown, labelOf, type Proposal } from "../../governance/proposals/proposal.ts";
import type { Stages } from "../../governance/proposals/stages.ts";
import { NO_STAGES } from "../../governance/proposals/stages.ts";
import { cut } from "../../governance/text/cut.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { hashOf } from "../runtime/hash.ts";
import { ROOM } from "./draw-actions.ts";
import { drawResultButtons } from "./draw-buttons.ts";
import { type Card, drawCard } from "./draw-card.ts";
import { drawFlood } from "./draw-flood.ts";
import { drawCorrection, drawNote } from "./draw-note.ts";
import { drawReasons } from "./draw-reasons.ts";
import { roleMarkup } from "./markup.ts";

export const MAX_THREAD_NAME = 100;
export const WITHHELD = "(text withheld)";
/** The longest that Discord offers: a week without a message. */
const ARCHIVE_AFTER_MINUTES = 10_080;

export const NO_PINGS: APIAllowedMentions = { parse: [], replied_user: false };

export type Drawing = Partial<Card> & { content?: string; flags?: MessageFlags };

/** What a post is drawn from. */
export interface PostContent {
  proposal: Proposal;
  reasons: Reason[];
  dashboardUrl: string | null;
  stages?: Stages;
}

export interface ThreadForm {
  name: string;
  auto_archive_duration: number;
}

export const FLOOD_THREAD: ThreadForm = { name: "More proposals", auto_archive_duration: ARCHIVE_AFTER_MINUTES };

export const lacksText = ({ withheld }: Post) => withheld.includes("filtered") || withheld.includes("text");

const withoutReason = (simulation: StoredSimulation | null) =>
  simulation && simulation.verdict !== "succeeds" ? { ...simulation, reason: WITHHELD } : simulation;

/** A proposal with every word that an outsider chose taken out, but for those in its effects, which get no room. */
function withoutOutsideText({ withheld }: Post, proposal: Proposal): Proposal {
  const { dao, ballot, analysis } = proposal;
  const numbered = ballot.options.map(({ id }, at) => ({ id, label: `Option ${at + 1}` }));
  const who = withheld.includes("filtered") ? "Discord's filters" : "Discord";
  return {
    ...proposal,
    dao: {
      ...dao,
      ...(dao.own && { own: { ...dao.own, about: null } }),
      name: "Proposal",
      unit: dao.unit && { ...dao.unit, symbol: "" },
    },
    ballot: hasUsualLabels(ballot) ? ballot : { ...ballot, options: numbered },
    title: WITHHELD,
    status: { ...proposal.status, ...(proposal.status.terms && { terms: { ...proposal.status.terms, type: "" } }) },
    summary: `${who} refused this proposal's text. Use /proposal ${labelOf(proposal)} to read it.`,
    analysis: analysis && { ...analysis, simulation: withoutReason(analysis.simulation) },
  };
}

/** The content without what Discord refused. */
function allowed(post: Post, content: PostContent): PostContent {
  const lacksLinks = post.withheld.includes("filtered") || post.withheld.includes("links");
  const dashboardUrl = lacksLinks ? null : content.dashboardUrl;
  const { listing } = content.proposal;
  const proposal =
    lacksLinks && listing
      ? { ...content.proposal, listing: { ...listing, url: "", discussion: null } }
      : content.proposal;
  if (!lacksText(post)) return { ...content, proposal, dashboardUrl };
  const reasons = content.reasons.map((reason) => ({ ...reason, name: null, reason: WITHHELD }));
  const stages = { ...NO_STAGES, ...content.stages, cites: [], citedBy: [] };
  return { proposal: withoutOutsideText(post, proposal), reasons, dashboardUrl, stages };
}

/** Whom a post pings when it is first sent: the role that a moderator chose, and never anyone else. */
export function pingsOf({ roleId, guildId }: Post): APIAllowedMentions {
  if (!roleId) return NO_PINGS;
  return roleId === guildId
    ? { ...NO_PINGS, parse: [AllowedMentionsTypes.Everyone] }
    : { ...NO_PINGS, roles: [roleId] };
}

export function withPing({ roleId, guildId }: Post, text: string): string {
  return [roleId && roleMarkup(guildId, roleId), text].filter(Boolean).join(" ");
}

function drawReasonsPost({ proposal, reasons }: PostContent, sent: boolean): Drawing | null {
  // They are deleted with their DAO, and what was posted of them stands if it is added again.
  if (reasons.length === 0) return null;
  if (isTakenDown(proposal))
    return sent
      ? { embeds: [{ description: "The reasons that stood here have gone with the proposal's text." }] }
      : null;
  const mined = reasons.filter(({ undone }) => !undone);
  if (mined.length > 0) return { embeds: [drawReasons(proposal, mined)] };
  const description = proposal.ballot.changeable
    ? "↩️ The votes that stood here have since been changed."
    : "↩️ The chain reorganised, and the votes that stood here are no longer on it.";
  return sent ? { embeds: [{ description }] } : null;
}

/** What a post should show now. `null` if it is not worth sending, or, once sent, is best left as it is. */
export function drawPost(post: Post, stored: PostContent): Drawing | null {
  const { kind } = post;
  const shown = allowed(post, stored);
  const { proposal } = shown;
  const text = lacksText(post) ? "" : post.text;
  const sent = post.messageId !== null;
  if (kind === "thread" || kind === "week" || isFlood(kind)) return null;
  if (isFlagged(proposal) && !sent) return null;
  if (isReasons(kind)) return drawReasonsPost(shown, sent);
  if (isCard(kind)) {
    if (proposal.dropped && !sent) return null;
    const content = withPing(post, defuse(text, 1900));
    return {
      ...(content && { content }),
      ...drawCard(proposal, shown.dashboardUrl, lacksText(post) ? ROOM.none : ROOM.card, shown.stages),
    };
  }
  // A link in a title would otherwise unfurl into a preview that looks like Gavel's own.
  const flags = MessageFlags.SuppressEmbeds;
  const blanked = { content: `⚠️ ${labelOf(proposal)} was flagged, so this note has lost its text.`, flags };
  if (isFlagged(proposal)) return blanked;
  const relevance = relevanceOf(kind, proposal);
  const regainsText = relevance === "past" && post.digest === hashOf(blanked);
  const components =
    kind === "result" && proposal.ballot.poll && drawResultButtons(proposal, shown.stages ?? NO_STAGES);
  if (relevance === "news" || regainsText)
    return { content: withPing(post, drawNote(kind, proposal, text)), flags, ...(components && { components }) };
  return relevance === "undone" && sent ? { content: drawCorrection(kind, proposal), flags } : null;
}

/** The same for a flood's digest. */
export function drawFloodPost(post: Post, flood: Flood): Drawing | null {
  const first = lacksText(post) ? flood.first.map((proposal) => withoutOutsideText(post, proposal)) : flood.first;
  const digest = drawFlood({ ...flood, first });
  const content = withPing(post, "");
  if (digest) return { ...(content && { content }), ...digest };
  const description = "↩️ The proposals that stood here are no longer on the chain, or have cards of their own.";
  return post.messageId ? { embeds: [{ description }], components: [] } : null;
}

/** How a proposal's thread or forum post is set up. Discord shows the name as plain text. */
export function drawThread(post: Post, proposal: Proposal): ThreadForm {
  const name = cut(`${labelOf(proposal)} ${lacksText(post) ? WITHHELD : proposal.title}`, MAX_THREAD_NAME);
  return { name, auto_archive_duration: ARCHIVE_AFTER_MINUTES };
}
