import { MessageFlags } from "discord.js";
import { relevanceOf } from "../../governance/posts/notes.ts";
import type { Post } from "../../governance/posts/post.ts";
import { isWithdrawn } from "../../governance/proposals/lifecycle.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isFlagged, isTakenDown, labelOf } from "../../governance/proposals/proposal.ts";
import { plural } from "../../governance/text/format.ts";
import type { Drawing } from "./draw-post.ts";
import { lacksText, withPing } from "./draw-post.ts";
import { fitLines, MAX_CONTENT, nameMarkup } from "./markup.ts";

const MAX_TITLE = 60;

/** One line of a message about several proposals. A title that was flagged since is left out. */
function reminderLine(proposal: Proposal, withTitle: boolean): string {
  const name = withTitle && !isTakenDown(proposal) ? nameMarkup(proposal, MAX_TITLE) : labelOf(proposal);
  if (proposal.dropped || isWithdrawn(proposal.status.state) || isTakenDown(proposal))
    return `- ${name} can no longer be voted on`;
  return `- ${name}, closing ${proposal.dao.exactTimes ? "" : "about "}<t:${proposal.status.closesAt}:R>`;
}

/** The message for reminders that fall together. `null` if none is news and it has not been sent. */
export function drawJoinedReminders(post: Post, all: Proposal[]): Drawing | null {
  const isNews = (proposal: Proposal) => relevanceOf("reminder", proposal) === "news" && !isFlagged(proposal);
  const proposals = (post.messageId ? all : all.filter(isNews)).toSorted(
    (a, b) => a.status.closesAt - b.status.closesAt || a.blockNumber - b.blockNumber,
  );
  if (proposals.length === 0) return null;
  const lines = [
    withPing(post, `⏰ Reminder to vote on ${plural(proposals.length, "proposal")}, on their cards or with /vote`),
    ...proposals.map((proposal) => reminderLine(proposal, !lacksText(post))),
  ];
  return {
    content: fitLines(lines, MAX_CONTENT, (count) => `…and ${count} more: see /proposals`),
    flags: MessageFlags.SuppressEmbeds,
  };
}
