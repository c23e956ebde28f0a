import type { Ballot, Tally } from "../ballots/ballot.ts";
import type { ProposalState } from "../proposals/proposal.ts";
import type { Freshness, ProposalName } from "./treasury.ts";

/** The states of a proposal that came to a vote. */
export const VOTED_STATES: readonly ProposalState[] = [
  "active",
  "defeated",
  "succeeded",
  "queued",
  "expired",
  "executed",
  "counting",
  "closed",
];
/** How many proposals `Stats.turnout` reaches back. */
export const TURNOUT_PROPOSALS = 100;
/** A voter is active who has voted since this many proposals ago. */
export const ACTIVE_PROPOSALS = 10;

const BAND_ENDS = [1, 10, 100, Infinity];

export interface Turnout {
  proposal: ProposalName;
  /** Unix seconds. */
  closesAt: number;
  /** Its source's own count. */
  tally: Tally | null;
  /** The power of all who voted. */
  total: bigint | null;
  ballot: Ballot;
  quorum: bigint | null;
  /** `null` while votes are still being counted. */
  voters: number | null;
  /** The token's supply at the proposal's snapshot, where it can be had. */
  supply: bigint | null;
  /** The tally as a share of `supply`, from 0 to 1. */
  share: number | null;
}

/** How voting power is spread over those who hold it. */
export interface Spread {
  /** All the power that is delegated, and so can vote. */
  delegated: bigint;
  delegates: number;
  /** The fewest delegates who together hold over half of `delegated`. */
  majority: number;
  median: bigint;
  /** The power held by ranks `from` to `to`, both included: 1, 2 to 10, 11 to 100, and the rest. */
  bands: { from: number; to: number; power: bigint }[];
}

/** `asOf` and `progress` are those of voting power. Proposals and votes are as fresh as the follower. */
export interface Stats extends Freshness {
  proposals: { total: number; passed: number; defeated: number; cancelled: number; closed?: number; open: number };
  /** Passed as a share of passed and defeated, from 0 to 1. `null` until one is decided. */
  passRate: number | null;
  /** The last 100 proposals that came to a vote, oldest first. */
  turnout: Turnout[];
  votes: number;
  /** `active` have voted since the tenth newest proposal was made. `null` while votes are still being counted. */
  voters: { total: number; active: number } | null;
  /** The voting token's supply. Where `staked`, that is the total staked. */
  supply: bigint | null;
  staked: boolean;
  /** `null` until every block has been read. */
  spread: Spread | null;
}

const sumOf = (amounts: bigint[]) => amounts.reduce((sum, amount) => sum + amount, 0n);

/** Takes every power above zero, the greatest first. */
export function spreadOf(powers: bigint[]): Spread {
  const delegated = sumOf(powers);
  let held = 0n;
  const last = powers.findIndex((power) => {
    held += power;
    return held * 2n > delegated;
  });
  const bands = BAND_ENDS.map((end, index) => {
    const start = BAND_ENDS[index - 1] ?? 0;
    return { from: start + 1, to: Math.min(end, powers.length), power: sumOf(powers.slice(start, end)) };
  });
  const median = ((powers[(powers.length - 1) >> 1] ?? 0n) + (powers[powers.length >> 1] ?? 0n)) / 2n;
  return {
    delegated,
    delegates: powers.length,
    majority: last + 1,
    median,
    bands: bands.filter(({ from, to }) => from <= to),
  };
}

/** `part` over `whole`, to nine places. `null` if there is no whole. */
export function shareOf(part: bigint, whole: bigint | null): number | null {
  return whole ? Number((part * 10n ** 9n) / whole) / 1e9 : null;
}
