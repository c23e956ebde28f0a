import type { DatedStatus } from "../proposals/known-proposal.ts";

/** No reminder or warning comes earlier than this many seconds before its deadline. */
export const LONGEST_NOTICE = 86_400;

/** A day before `end`, or when a third of the period is left if that is later. */
function shortlyBefore(start: number, end: number): number {
  return end - Math.min(LONGEST_NOTICE, Math.floor((end - start) / 3));
}

/** When to remind people of a vote, in the chain's Unix seconds: a day before it closes, or less for a short vote. */
export function reminderTime({ opensAt, closesAt }: DatedStatus): number {
  return shortlyBefore(opensAt, closesAt);
}

/** When to warn that a queued proposal will expire, by the same rule. `null` if it never will. */
export function expiryWarningTime({ eta, expiresAt }: DatedStatus): number | null {
  return eta === null || expiresAt === null ? null : shortlyBefore(eta, expiresAt);
}
