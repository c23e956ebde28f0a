import { AllowedMentionsTypes, type APIAllowedMentions, MessageFlags } from "discord.js";
import { labelOf, type Proposal } from "../../governance/known-proposal.ts";
import { nextStep } from "../../governance/lifecycle.ts";
import { standingOf } from "../../governance/notes.ts";
import { isNote, type Post } from "../../governance/post.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { type Card, drawCard } from "./draw-card.ts";
import { drawCorrection, drawNote } from "./draw-note.ts";
import { nameMarkup } from "./markup.ts";

export const NO_PINGS: APIAllowedMentions = { parse: [], replied_user: false };

export type Drawing = Partial<Card> & { content?: string; flags?: MessageFlags };

/** The proposal with every word that an outsider chose taken out. */
function withoutOutsideText(proposal: Proposal): Proposal {
  const { profile } = proposal.dao;
  const token = profile.token && { ...profile.token, symbol: "" };
  return {
    ...proposal,
    dao: { ...proposal.dao, profile: { ...profile, name: "Proposal", token } },
    title: "(text withheld)",
    summary: `Discord's filters refused this proposal's text. Use /proposal ${labelOf(proposal)} to read it.`,
    insight: null,
  };
}

/** Whom a post pings when it is first sent: the role that a moderator chose, and never anyone else. */
export function pingsOf({ announcement, guildId }: Post): APIAllowedMentions {
  if (!announcement?.roleId) return NO_PINGS;
  const { roleId } = announcement;
  return roleId === guildId
    ? { ...NO_PINGS, parse: [AllowedMentionsTypes.Everyone] }
    : { ...NO_PINGS, roles: [roleId] };
}

function announcementText({ announcement, guildId, withheld }: Post): string {
  if (!announcement) return "";
  const { roleId, note } = announcement;
  const ping = roleId && (roleId === guildId ? "@everyone" : `<@&${roleId}>`);
  return [ping, !withheld && defuse(note, 1900)].filter(Boolean).join(" ");
}

/** What a post should show now. `null` if it is not worth sending, or, once sent, is best left as it is. */
export function drawPost(post: Post, stored: Proposal): Drawing | null {
  const proposal = post.withheld ? withoutOutsideText(stored) : stored;
  const sent = post.messageId !== null;
  if (!isNote(post.kind)) {
    if (proposal.dropped && !sent) return null;
    const content = announcementText(post);
    return content ? { content, ...drawCard(proposal) } : drawCard(proposal);
  }
  // A link in a title would otherwise unfurl into a preview that looks like Gavel's own.
  const flags = MessageFlags.SuppressEmbeds;
  if (post.kind === "blocked:queue" || post.kind === "blocked:execute") {
    const step = nextStep(proposal.status);
    if (proposal.dropped || post.kind !== `blocked:${step}`) return null;
    const why = post.withheld ? "" : `${defuse(post.reason ?? "", 600)}\n`;
    return {
      content: `⚠️ Gavel could not automatically ${step} ${nameMarkup(proposal)}\n${why}It will try again.`,
      flags,
    };
  }
  const standing = standingOf(post.kind, proposal);
  if (standing === "news") return { content: drawNote(post.kind, proposal), flags };
  return standing === "undone" && sent ? { content: drawCorrection(proposal), flags } : null;
}
