import type { Proposal } from "./known-proposal.ts";
import { isDecided } from "./lifecycle.ts";
import type { NoteKind } from "./post.ts";
import type { ProposalState } from "./proposal.ts";

const NOTE_OF_STATE: Partial<Record<ProposalState, NoteKind>> = {
  active: "open",
  queued: "queued",
  executed: "executed",
  cancelled: "cancelled",
  expired: "expired",
};

/** The notes for a change of state. Stages that went by unseen get none, except that a result is always told. */
export function notesFor(before: ProposalState | null, after: ProposalState): NoteKind[] {
  if (before === after) return [];
  const own = NOTE_OF_STATE[after];
  const decidedNow = isDecided(after) && !(before !== null && isDecided(before));
  return [...(decidedNow ? (["result"] as const) : []), ...(own ? [own] : [])];
}

/** The states that a proposal can reach only by a reorg, once a note has been true. */
const CONTRADICTED_BY: Partial<Record<NoteKind, ProposalState[]>> = {
  open: ["pending"],
  result: ["pending", "active"],
  queued: ["pending", "active", "succeeded", "defeated"],
};

/** A note is `news` while it describes the proposal, `past` once that has moved on, and `undone` by a reorg. */
export function standingOf(kind: NoteKind, { dropped, status: { state } }: Proposal): "news" | "past" | "undone" {
  if (dropped) return "undone";
  if (kind === "result" ? isDecided(state) : NOTE_OF_STATE[state] === kind) return "news";
  const contradicted = CONTRADICTED_BY[kind]?.includes(state) ?? state !== "unknown";
  return contradicted ? "undone" : "past";
}
