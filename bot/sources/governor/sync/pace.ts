import type { FeedKind } from "../../../../chain/chain.ts";
import { defaultPollMs, isLocalChain, usualBlockSeconds } from "../../../../chain/known-chains.ts";
import type { Boundary, Clocks } from "../../../../governance/governor/clock.ts";

const MINUTE_MS = 60_000;
const LONGEST_ROUND_MS = 15 * MINUTE_MS;
const POLLS_PER_ROUND = 60;
const LONGEST_REST_MS = 5000;
/** Ethereum's, which Arbitrum's contracts count. */
const L1_BLOCK_SECONDS = 12;

/** How a chain's new logs come. */
export type Way = FeedKind | "ranges";

/** While a vote is open or about to be, and while none is. */
type ByActivity = { open: number; idle: number };

/** How often a chain is asked for each thing, in milliseconds. */
export interface Pace {
  /** Between looks for new logs. With a subscription a look costs no call, and with a filter one. */
  look: Record<Way, ByActivity>;
  /** Between readings of the head, when a feed brings nothing and nothing is due. */
  head: Record<FeedKind, ByActivity>;
  /** Between rounds of the audit. */
  round: number;
  /** Between looks at the database for history or an audit that is waiting. */
  rest: number;
  /** A DAO earns the reading of one proposal's status in this time. */
  reading: number;
}

const always = (ms: number): ByActivity => ({ open: ms, idle: ms });
const HEAD = { open: MINUTE_MS, idle: 2 * MINUTE_MS };

/** As slow as a card within 30 seconds allows, to stay within a free plan. */
export const DEFAULT_PACE: Pace = {
  look: {
    subscription: always(10_000),
    filter: { open: 16_000, idle: 20_000 },
    ranges: { open: 20_000, idle: 24_000 },
  },
  head: { subscription: HEAD, filter: HEAD },
  round: LONGEST_ROUND_MS,
  rest: LONGEST_REST_MS,
  reading: MINUTE_MS,
};

/** `pollMs` is the operator's own, which is kept whether or not a vote is open. A local chain's calls are free. */
export function paceOf(chainId: number, pollMs: number | undefined): Pace {
  const fixed = pollMs ?? (isLocalChain(chainId) ? defaultPollMs(chainId) : undefined);
  if (fixed === undefined) return DEFAULT_PACE;
  const subscribed = Math.min(fixed, DEFAULT_PACE.look.subscription.open);
  return {
    look: { subscription: always(subscribed), filter: always(fixed), ranges: always(fixed) },
    head: { subscription: always(fixed > subscribed ? Math.min(fixed, MINUTE_MS) : 0), filter: always(0) },
    round: Math.min(POLLS_PER_ROUND * fixed, LONGEST_ROUND_MS),
    rest: Math.min(5 * fixed, LONGEST_REST_MS),
    reading: Math.min(fixed / 2, MINUTE_MS),
  };
}

/** How long after a head the first of these boundaries should come. At once, where the chain's pace is not known. */
export function msUntil(boundaries: Boundary[], now: Clocks, chainId: number): number {
  const seconds = { timestamp: 1, block: usualBlockSeconds(chainId) ?? 0, "l1-block": L1_BLOCK_SECONDS };
  return Math.min(...boundaries.map(({ clock, at }) => (at - now[clock]) * seconds[clock] * 1000));
}
