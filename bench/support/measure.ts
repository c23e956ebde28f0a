import type { VotedDao } from "./voted-daos.ts";

/** One line of the table. `holds` is `null` for a figure that has no target, such as a peer's. */
export interface Row {
  measure: string;
  target: string;
  result: string;
  holds: boolean | null;
}

/** What the measures of one run share. */
export interface Bench {
  /** A full-size count, times `--scale`. */
  size(full: number): number;
  /** A DAO with this many real votes. Seeding is slow, so measures that ask for the same number get the same one. */
  votedDao(votes: number): Promise<VotedDao>;
}

export type Measure = (bench: Bench) => Promise<Row[]>;

export function figure(measure: string, result: string): Row {
  return { measure, target: "", result, holds: null };
}
