import { Refusal } from "../refusal.ts";
import type { Ballot, BallotType } from "./ballot.ts";

const CAUSES = {
  module: "This proposal is decided by a voting module, whose ballot Gavel can neither cast nor count.",
  election: "This is an election, in which votes are shared out among candidates. Gavel does not cast or count them.",
  counting: "This proposal has its own kinds of vote, which Gavel can neither cast nor count.",
};

export const unsupportedBallot = (cause: keyof typeof CAUSES): Ballot => ({
  type: "unsupported",
  options: [],
  quorumCounts: null,
  takesReason: false,
  cause,
});

/** What to tell a voter in place of options. */
export function whyUnsupported({ cause = "counting" }: Pick<Ballot, "cause">): string {
  return `${CAUSES[cause]} Vote on the DAO's own site.`;
}

/** A ballot that Gavel does not understand. Any choice that it cast or named might be the wrong one. */
export const unsupported: BallotType = {
  asks: "nothing",
  addsUp: true,
  rule: null,
  read(ballot) {
    throw new Refusal(whyUnsupported(ballot));
  },
  whyNot: whyUnsupported,
  words: () => null,
  // By the choices as they were stored. With no options to show them under, only their total means anything.
  count: (_ballot, { choice, weight, split }) => split ?? { [choice]: weight },
};
