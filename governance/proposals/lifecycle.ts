import type { Proposal, ProposalState, ProposalStatus } from "./proposal.ts";

const HOUR = 3600;
/** A proposal that passed but that nobody has carried out for this long is treated as abandoned. */
const ABANDONED_AFTER = 30 * 24 * HOUR;

export const STATE_NAMES: Record<ProposalState, string> = {
  pending: "Voting opens soon",
  active: "Voting open",
  cancelled: "Cancelled",
  defeated: "Defeated",
  succeeded: "Passed",
  queued: "Queued",
  expired: "Expired",
  executed: "Executed",
  counting: "Being counted",
  closed: "Closed",
  unknown: "Unknown state",
};

/** The states in which something is still to be done. */
export const LIVE_STATES: readonly ProposalState[] = ["pending", "active", "succeeded", "queued"];

export function hasPassed(state: ProposalState): boolean {
  return state === "succeeded" || state === "queued" || state === "executed" || state === "expired";
}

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
export function stateName({ status, listing }: Pick<Proposal, "status" | "listing">): string {
  return listing?.deleted ? "Deleted" : STATE_NAMES[status.state];
}
