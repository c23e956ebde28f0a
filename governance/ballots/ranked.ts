import { refuseIf } from "../refusal.ts";
import type { Ballot, BallotType } from "./ballot.ts";
import { itemsOf, numberedOptions, optionsWith, readOptions } from "./options.ts";

const rankedIn = (ballot: Ballot, choice: string) => optionsWith(ballot, choice.split(","));

/** Every option, in order. A choice is their ids with commas between them, the favourite first. */
export const rankedChoice: BallotType = {
  asks: "ranking",
  addsUp: false,
  rule: "Rank all the options. The weakest is dropped in turn, and its votes pass on. Scores are those of the last round.",

  read(ballot, typed) {
    const choice = readOptions(ballot, itemsOf(typed)).join();
    refuseIf(rankedChoice.whyNot(ballot, choice));
    return choice;
  },

  whyNot: (ballot, choice) =>
    (rankedIn(ballot, choice)?.length ?? 0) >= (ballot.poll ? 1 : ballot.options.length)
      ? null
      : `Rank ${ballot.poll ? "the" : `all ${ballot.options.length}`} options, your favourite first, with commas between them. Type ${numberedOptions(ballot)}. Or press Vote on the proposal's card.`,

  words: (ballot, choice) =>
    rankedIn(ballot, choice)
      ?.map(({ label }, at) => `(${at + 1}) ${label}`)
      .join(", ") ?? null,

  // The first round.
  count(ballot, { choice, weight }) {
    const [favourite] = rankedIn(ballot, choice) ?? [];
    return favourite ? { [favourite.id]: weight } : {};
  },
};

/** The same ranking, counted by pairs. */
export const copeland: BallotType = {
  ...rankedChoice,
  rule: "Rank all the options. Each is compared with every other, and scores for the pairs that it wins.",
};
