import type { Clocks } from "../governor/clock.ts";
import type { ClockKind } from "../governor/profile.ts";
import type { DatedStatus } from "./known-proposal.ts";
import type { ProposalState, ProposalStatus } from "./proposal.ts";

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
  unknown: "Unknown state",
};

/** The states in which something is still to be done. */
export const LIVE_STATES: readonly ProposalState[] = ["pending", "active", "succeeded", "queued"];

export function hasPassed(state: ProposalState): boolean {
  return state === "succeeded" || state === "queued" || state === "executed" || state === "expired";
}

export function isDecided(state: ProposalState): boolean {
  return state === "defeated" || hasPassed(state);
}

/** Whether a server that has just begun to follow should get a card for it. */
export function isStillOpen({ state, closesAt }: DatedStatus, chainTime: number): boolean {
  return LIVE_STATES.includes(state) && chainTime - closesAt < ABANDONED_AFTER;
}

/** The step that anyone can take next to carry out a proposal that passed. */
export function nextStep({ state, needsQueuing }: ProposalStatus): "queue" | "execute" | null {
  if (state === "succeeded") return needsQueuing ? "queue" : "execute";
  return state === "queued" ? "execute" : null;
}

/** A reading of one clock at which to ask the contract again. */
export interface Boundary {
  clock: ClockKind;
  at: number;
}

function upcoming(clock: ClockKind, timepoint: bigint | number, now: Clocks): Boundary {
  // Dialects differ by one on each edge, so an edge that has been reached is asked about again: at the next tick, and
  // then ever more rarely, since a governor may never move on.
  const again = now[clock] + Math.max(1, Math.floor((now[clock] - Number(timepoint)) / 2));
  return { clock, at: Math.min(Math.max(Number(timepoint), again), Number.MAX_SAFE_INTEGER) };
}

/** For changes that nothing foretells: soon at first, then ever more rarely. */
export function eventually(since: number, now: Clocks, soonest = 60): Boundary {
  return upcoming("timestamp", now.timestamp + Math.max(soonest, Math.floor((now.timestamp - since) / 4)), now);
}

/** When a status can next change with no event to say so. `null` if it cannot. */
export function nextBoundary(
  { clock, voteStart, createdAt }: { clock: ClockKind; voteStart: bigint; createdAt: number },
  { state, voteEnd, eta, expiresAt }: ProposalStatus,
  now: Clocks,
): Boundary | null {
  if (state === "pending") return upcoming(clock, voteStart, now);
  if (state === "active") return upcoming(clock, voteEnd, now);
  if (state === "unknown") return eventually(createdAt, now);
  if (state !== "queued") return null;
  // A timelock can cancel or execute by itself, and the governor then logs nothing.
  const check = eventually(eta ?? createdAt, now, HOUR).at;
  const ready = eta !== null && eta > now.timestamp ? eta : check;
  return upcoming("timestamp", Math.min(check, ready, expiresAt ?? check), now);
}
