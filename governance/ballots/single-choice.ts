import type { BallotType } from "./ballot.ts";
import { howToChoose, readOption } from "./options.ts";

/** One of any options. A choice is that option's id. */
export const singleChoice: BallotType = {
  asks: "one",
  addsUp: true,
  rule: null,

  read: (ballot, typed) => readOption(ballot, typed, "That is not one of this proposal's options."),

  whyNot: (ballot, choice) =>
    ballot.options.some(({ id }) => id === choice) ? null : `That option is not on this ballot. ${howToChoose(ballot)}`,

  words: ({ options }, choice) => options.find(({ id }) => id === choice)?.label ?? null,

  count: ({ options }, { choice, weight, split }) =>
    split ?? (options.some(({ id }) => id === choice) ? { [choice]: weight } : {}),
};
