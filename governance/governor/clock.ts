import type { ClockKind } from "./profile.ts";
import type { GovernorStatus } from "./proposal.ts";

/** The last second that Discord and `Date` can both show. */
const FAR_FUTURE = 253_402_300_799;
const HOUR = 3600;

/** Where each kind of clock stands at one block. */
export type Clocks = Record<ClockKind, number>;

export function clocksAt(block: { number: number; timestamp: number; l1Number: number | null }): Clocks {
  return { timestamp: block.timestamp, block: block.number, "l1-block": block.l1Number ?? block.number };
}

/** A moment known on both the governor's clock and the calendar. */
export interface Moment {
  timepoint: number;
  at: number;
}

/**
 * When a block clock reaches `timepoint`, in Unix seconds. The future is reckoned at the measured pace, and the past
 * is read off the line between the proposal's creation and now.
 */
export function estimateTime(timepoint: bigint, created: Moment, now: Moment, secondsPerBlock: number): number {
  const ahead = Number(timepoint) - now.timepoint;
  const elapsed = now.timepoint - created.timepoint;
  const pace = ahead < 0 && elapsed > 0 ? (now.at - created.at) / elapsed : secondsPerBlock;
  return showableTime(now.at + ahead * pace);
}

export function showableTime(seconds: number | bigint): number {
  return Math.max(0, Math.min(Math.round(Number(seconds)), FAR_FUTURE));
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
  { state, editEnd, voteEnd, eta, expiresAt }: GovernorStatus,
  now: Clocks,
): Boundary | null {
  if (state === "pending") return upcoming(clock, editEnd ?? voteStart, now);
  if (state === "active") return upcoming(clock, voteEnd, now);
  if (state === "unknown") return eventually(createdAt, now);
  if (state !== "queued") return null;
  // A timelock can cancel or execute by itself, and the governor then logs nothing.
  const check = eventually(eta ?? createdAt, now, HOUR).at;
  const ready = eta !== null && eta > now.timestamp ? eta : check;
  return upcoming("timestamp", Math.min(check, ready, expiresAt ?? check), now);
}
