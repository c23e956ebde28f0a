import type { ClockKind } from "./profile.ts";

/** The last second that Discord and `Date` can both show. */
const FAR_FUTURE = 253_402_300_799;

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
