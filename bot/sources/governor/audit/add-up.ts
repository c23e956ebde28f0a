import type { Vote } from "../../../../governance/ballots/ballot.ts";
import { BASIC_CHOICES, type BasicTally, isBasicChoice } from "../../../../governance/ballots/basic.ts";

export type Counted = Pick<Vote, "choice" | "weight" | "split">;

export const noVotes = (): BasicTally => ({ for: 0n, against: 0n, abstain: 0n });

/** Adds a vote to a tally. False for one whose log does not say how it counts. */
export function addVote(tally: BasicTally, { choice, weight, split }: Counted): boolean {
  if (isBasicChoice(choice)) tally[choice] += weight;
  else if (split) for (const each of BASIC_CHOICES) tally[each] += split[each] ?? 0n;
  return isBasicChoice(choice) || split !== null;
}

export const isSameTally = (a: BasicTally, b: BasicTally) => BASIC_CHOICES.every((choice) => a[choice] === b[choice]);

export function tallyOf(votes: Counted[]): BasicTally {
  const tally = noVotes();
  for (const vote of votes) addVote(tally, vote);
  return tally;
}
