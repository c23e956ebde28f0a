import { backOff } from "../../governance/back-off.ts";

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 8_000;
const LONGEST_RETRY_AFTER_MS = 60_000;
const FIRST_GAP_MS = 20;
const LONGEST_GAP_MS = 250;
/** Each answer shortens the gap by this factor, so it settles where about one request in thirty is throttled. */
const EASING = 0.975;

/** How fast one URL may be asked. Unlimited until it throttles us. */
export interface Pace {
  /** Nothing should be sent before this time. */
  readonly quietUntil: number;
  /** Books the next turn, and returns the milliseconds until it. */
  takeTurn(): number;
  throttled(retryAfterMs: number | null): void;
  answered(): void;
}

/** Throttling brings a pause, then a gap between requests, so that those who waited do not all return at once. */
export function createPace(): Pace {
  let quietUntil = Number.NEGATIVE_INFINITY;
  let throttles = 0;
  let gapMs = 0;
  let nextTurn = 0;

  return {
    get quietUntil() {
      return quietUntil;
    },
    takeTurn() {
      const now = performance.now();
      const turn = Math.max(now, quietUntil, nextTurn);
      nextTurn = turn + gapMs;
      return turn - now;
    },
    throttled(retryAfterMs) {
      // Requests that were in flight together are throttled together, which is one warning and not many.
      if (performance.now() < quietUntil) return;
      const pauseMs = backOff(throttles++, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
      quietUntil = performance.now() + Math.min(retryAfterMs ?? pauseMs, LONGEST_RETRY_AFTER_MS);
      gapMs = Math.min(Math.max(gapMs * 2, FIRST_GAP_MS), LONGEST_GAP_MS);
    },
    answered() {
      throttles = 0;
      gapMs = gapMs > FIRST_GAP_MS / 2 ? gapMs * EASING : 0;
    },
  };
}
