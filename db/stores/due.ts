import { sql } from "kysely";

/** For processes on one database whose clocks differ a little. */
const SKEW_MS = 5000;

/**
 * Whether an outbox's row is due. A time further off than any wait was written while the clock was ahead of where it
 * is now, and would hold the row up until the clock got there again.
 */
export function isDue(now: number, longest: { pauseMs: number; retryMs: number }) {
  const [paused, retried] = [now + longest.pauseMs + SKEW_MS, now + longest.retryMs + SKEW_MS];
  return sql<boolean>`(
    due_ms is not null and (due_ms <= ${now} or due_ms > ${retried} or (failures = 0 and due_ms > ${paused})))`;
}
