import { inWords, phrase } from "../../governance/effects/phrase.ts";
import type { NoticeKind } from "../../governance/posts/post.ts";
import { quorumProgress } from "../../governance/proposals/outcome.ts";
import { failureOf, hasModule, type Proposal, shownTally } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { deadlineMarkup } from "./draw-card.ts";
import { powerMarkup } from "./draw-tally.ts";
import { nameMarkup, timeMarkup } from "./markup.ts";

type Notice = (proposal: Proposal, why: string) => (string | null)[];

function distanceToQuorum(proposal: Proposal): string | null {
  const progress = quorumProgress(proposal.ballot, proposal.status);
  if (!progress || progress.needed === 0n) return null;
  if (proposal.ballot.rejects) {
    return `It is rejected if the votes against it ${proposal.status.advisory ? "exceed" : "reach"} ${powerMarkup(proposal, progress.needed)}, and has ${powerMarkup(proposal, progress.counted)}.`;
  }
  if (progress.reached) return "It has its quorum, and votes still count.";
  return `It needs ${powerMarkup(proposal, progress.needed - progress.counted)} more to reach quorum.`;
}

function distanceToMajority(proposal: Proposal): string | null {
  const { majority } = proposal.status;
  const inFavour = shownTally(proposal)?.for;
  if (inFavour === undefined || majority === null || inFavour > majority) return null;
  return `To pass, it needs over ${powerMarkup(proposal, majority)} For, and has ${powerMarkup(proposal, inFavour)}.`;
}

const closing = (proposal: Proposal) => deadlineMarkup(proposal, proposal.status.closesAt);

/** Where the timelock hid why an action failed, the simulation tells. */
function blocked(step: string): Notice {
  return (proposal, why) => [
    `⚠️ Gavel could not automatically ${step} ${nameMarkup(proposal)}`,
    why && `> ${unlinked((why === inWords(phrase("actionFailed")) && failureOf(proposal)) || why, 600)}`,
    "It will try again.",
  ];
}

const NOTICES: Record<NoticeKind, Notice> = {
  reminder: (proposal) => [
    `⏰ Reminder to vote on ${nameMarkup(proposal)}`,
    `Closes ${closing(proposal)}`,
    distanceToQuorum(proposal),
    distanceToMajority(proposal),
  ],
  quorum: (proposal) => [
    `📊 Quorum ${proposal.ballot.rejects ? "to reject " : ""}reached on ${nameMarkup(proposal)}`,
    `This is not the result. Voting goes on until ${closing(proposal)}`,
  ],
  expiring: (proposal) => [
    `⏰ Time is running out to execute ${nameMarkup(proposal)}`,
    proposal.status.expiresAt === null
      ? null
      : `Anyone can, from ${hasModule(proposal) ? "the DAO's own site" : "its card"}, until ${timeMarkup(proposal.status.expiresAt)}`,
    "After that it would have to be proposed again.",
  ],
  "blocked:queue": blocked("queue"),
  "blocked:execute": blocked("execute"),
};

export function isNotice(kind: string): kind is NoticeKind {
  return kind in NOTICES;
}

/** A notice is a plain sentence. The bold headline is kept for changes of state, so that none reads as a result. */
export function drawNotice(kind: NoticeKind, proposal: Proposal, why: string): string {
  return NOTICES[kind](proposal, why).filter(Boolean).join("\n");
}
