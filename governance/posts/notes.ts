import { isDecided, nextStep } from "../proposals/lifecycle.ts";
import { quorumProgress } from "../proposals/outcome.ts";
import type { KnownProposal, Proposal, ProposalState, ProposalStatus } from "../proposals/proposal.ts";
import { isFlagged } from "../proposals/proposal.ts";
import type { EditKind, NoteKind, NoticeKind } from "./post.ts";
import { isEdit } from "./post.ts";

/** No reminder or warning comes earlier than this many seconds before its deadline. */
export const LONGEST_NOTICE = 86_400;

/** A day before `end`, or when a third of the period is left if that is later. */
function shortlyBefore(start: number, end: number): number {
  return end - Math.min(LONGEST_NOTICE, Math.floor((end - start) / 3));
}

/** When to remind people of a vote, in the chain's Unix seconds: a day before it closes, or less for a short vote. */
export function reminderTime({ opensAt, closesAt }: ProposalStatus): number {
  return shortlyBefore(opensAt, closesAt);
}

/** A reminder comes up to this many seconds early, to go with another. */
export const LONGEST_LEAD = LONGEST_NOTICE / 4;

/** Whether a vote's reminder is due, or so nearly that it should go with one that is. */
export function isNearlyDue(status: ProposalStatus, time: number): boolean {
  const due = reminderTime(status);
  return time >= due - (status.closesAt - due) / 4 && time < status.closesAt;
}

/** When to warn that a queued proposal will expire, by the same rule. `null` if it never will. */
export function expiryWarningTime({ eta, expiresAt }: ProposalStatus): number | null {
  return eta === null || expiresAt === null ? null : shortlyBefore(eta, expiresAt);
}

const NOTE_OF_STATE: Partial<Record<ProposalState, NoteKind>> = {
  active: "open",
  queued: "queued",
  executed: "executed",
  cancelled: "cancelled",
  vetoed: "vetoed",
  expired: "expired",
};

/** The notes for a change of state. Stages that went by unseen get none, except that a result is always told. */
export function notesFor(before: ProposalState | null, after: ProposalState): NoteKind[] {
  if (before === after) return [];
  const own = NOTE_OF_STATE[after];
  const decidedNow = isDecided(after) && !(before !== null && isDecided(before));
  return [...(decidedNow ? (["result"] as const) : []), ...(own ? [own] : [])];
}

/** Whether voting is open or still to open. */
export function awaitsVotes({ state }: ProposalStatus): boolean {
  return state === "pending" || state === "active";
}

/** Whether votes have met the quorum. A quorum of nothing takes none, and is no news. */
export function hasQuorum({ ballot, status }: KnownProposal): boolean {
  const progress = status && quorumProgress(ballot, status);
  return progress ? progress.reached && progress.needed > 0n : false;
}

/** The notice that the passing of time will call for next, and when, in the chain's Unix seconds. */
export function timedNotice(proposal: Proposal): { kind: NoticeKind; at: number } | null {
  const { dropped, status } = proposal;
  if (dropped || isFlagged(proposal)) return null;
  // An objection period has a ping of its own.
  if (status.phase === "objection") return null;
  if (awaitsVotes(status)) return { kind: "reminder", at: reminderTime(status) };
  const at = status.state === "queued" ? expiryWarningTime(status) : null;
  return at === null ? null : { kind: "expiring", at };
}

/** A note is `news` while it describes the proposal, `past` once that has moved on, and `undone` if untrue. */
export type Relevance = "news" | "past" | "undone";

/** The states that a proposal can reach only by a reorg, once a note has been true. */
const CONTRADICTED_BY: Partial<Record<NoteKind, ProposalState[]>> = {
  result: ["pending", "active"],
  queued: ["pending", "active", "succeeded", "defeated"],
  // Compound's governors let an expired proposal be cancelled.
  expired: ["pending", "active", "succeeded", "defeated", "queued", "executed"],
};

export function relevanceOf(kind: NoteKind | NoticeKind | EditKind, proposal: Proposal): Relevance {
  const { dropped, status } = proposal;
  const { state } = status;
  if (dropped) return "undone";
  if (isEdit(kind)) {
    const later = (proposal.edits?.count ?? 0) - Number(kind.split(":")[1]);
    return later < 0 ? "undone" : later === 0 && awaitsVotes(status) ? "news" : "past";
  }
  switch (kind) {
    case "open":
      if (state === "pending") return "undone";
      return state === "active" && !status.phase ? "news" : "past";
    case "objection":
      return status.phase === "objection" ? "news" : awaitsVotes(status) ? "undone" : "past";
    case "reminder":
      return relevanceOf("open", proposal);
    case "quorum":
      if (state === "active" && !hasQuorum(proposal)) return "undone";
      return relevanceOf("open", proposal);
    case "expiring":
      return relevanceOf("queued", proposal);
    case "blocked:queue":
    case "blocked:execute":
      return kind === `blocked:${nextStep(status)}` ? "news" : "past";
    default: {
      if (kind === "result" ? isDecided(state) : NOTE_OF_STATE[state] === kind) return "news";
      const contradicted = CONTRADICTED_BY[kind]?.includes(state) ?? state !== "unknown";
      return contradicted ? "undone" : "past";
    }
  }
}
