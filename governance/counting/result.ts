import type { Tally } from "../ballots/ballot.ts";

/** One voter's choice, with a weight in the smallest unit. */
export interface Cast {
  choice: string;
  weight: bigint;
}

/** One round of a ranked count. It lists options by id. */
export interface Round {
  /** Of those that are elected or still in the race. */
  scores: Tally;
  /** The weight of ballots that rank nobody who is still in the race. */
  exhausted: bigint;
  elected: string[];
  /** Those whose votes above the quota pass on next. */
  surplus: string[];
  /** Those that leave the race next. */
  dropped: string[];
}

export interface Result {
  scores: Tally;
  /** Those that win however any tie is broken. */
  winners: string[];
  /** Those that are tied for the seats that are left. */
  tied: string[];
  /** Of a ranked count. Its `quota` is the weight that wins a seat outright. */
  runoff?: { quota: bigint; rounds: Round[] };
}
