import type { DatedStatus } from "./known-proposal.ts";

const DAY = 86_400;

/** A day before `end`, or when a third of the period is left if that is later. */
function shortlyBefore(start: number, end: number): number {
  return end - Math.min(DAY, Math.floor((end - start) / 3));
}

/** When to remind people of a vote, in the chain's Unix seconds: a day before it closes, or less for a short vote. */
export function reminderTime({ opensAt, closesAt }: DatedStatus): number {
  return shortlyBefore(opensAt, closesAt);
}
