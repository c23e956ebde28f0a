import type { Option } from "../ballots/ballot.ts";
/** A length of time, and the same on its source's own clock. */
export interface Span {
  ticks: bigint;
  seconds: number;
}

/** A DAO's present rules. `null` is a rule that it does not have, or does not tell. */
export interface Rules {
  votingDelay: Span | null;
  votingPeriod: Span | null;
  proposalThreshold: bigint | null;
  /** A proposer needs more than the threshold, and not just as much. */
  exceedsThreshold: boolean;
  quorum: bigint | null;
  /** The options whose votes count towards it. */
  quorumCounts: Option[] | null;
  timelockSeconds: number | null;
  totalSupply: bigint | null;
  /** For must exceed half of all voting power, and not just Against. */
  absoluteMajority: boolean | null;
  /** Voting closes once For exceeds half of all voting power. */
  earlyClose: boolean | null;
}

/** The whole, where a share is given in hundredths of a percent. */
export const BASIS_POINTS = 10_000n;
