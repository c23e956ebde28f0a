import type { Analysis } from "../effects/analysis.ts";
import type { Phase, ProposalState, ProposalStatus } from "./proposal.ts";

const HOUR = 3600;
/** A proposal that passed but that nobody has carried out for this long is treated as abandoned. */
const ABANDONED_AFTER = 30 * 24 * HOUR;

export const STATE_NAMES: Record<ProposalState, string> = {
  pending: "Voting opens soon",
  active: "Voting open",
  cancelled: "Cancelled",
  vetoed: "Vetoed",
  defeated: "Defeated",
  succeeded: "Passed",
  queued: "Queued",
  expired: "Expired",
  executed: "Executed",
  counting: "Being counted",
  closed: "Closed",
  unknown: "Unknown state",
};

const PHASE_NAMES: Record<Phase, string> = { updatable: "Open to edits", objection: "Objection period" };

/** The states in which something is still to be done. */
export const LIVE_STATES: readonly ProposalState[] = ["pending", "active", "succeeded", "queued"];

export function hasPassed(state: ProposalState): boolean {
  return state === "succeeded" || state === "queued" || state === "executed" || state === "expired";
}

/** Whether someone ended it, whatever its votes. */
export const isWithdrawn = (state: ProposalState) => state === "cancelled" || state === "vetoed";

export function isDecided(state: ProposalState): boolean {
  return state === "defeated" || state === "closed" || hasPassed(state);
}

/** Whether a server that has just begun to follow should get a card for it. */
export function isStillOpen({ state, closesAt, advisory }: ProposalStatus, time: number): boolean {
  if (advisory && hasPassed(state)) return false;
  return LIVE_STATES.includes(state) && time - closesAt < ABANDONED_AFTER;
}

/** The step that anyone can take next to carry out a proposal that passed. */
export function nextStep({ state, needsQueuing, advisory }: ProposalStatus): "queue" | "execute" | null {
  if (advisory) return null;
  if (state === "succeeded") return needsQueuing ? "queue" : "execute";
  return state === "queued" ? "execute" : null;
}

/** Its state as a list shows it. */
export function stateName(proposal: {
  status: { state: ProposalState; phase?: Phase | null | undefined };
  listing?: { deleted: boolean } | null | undefined;
  analysis?: { bridged?: Analysis["bridged"] | null } | null | undefined;
}): string {
  const { state, phase } = proposal.status;
  if (proposal.listing?.deleted) return "Deleted";
  if (state === "executed" && proposal.analysis?.bridged === "all") return "Sent";
  return phase ? PHASE_NAMES[phase] : STATE_NAMES[state];
}

/** What executing comes to, where it only sends messages to another chain. `null` for any other proposal. */
export function bridgeWords(bridged: Analysis["bridged"] | null): string | null {
  if (!bridged) return null;
  const calls = bridged === "all" ? "Its calls are" : "Some of its calls are";
  return `${calls} only sent across a bridge. They take effect later, on another chain, which Gavel does not check.`;
}
