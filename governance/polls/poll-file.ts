import { z } from "zod";
import { choiceWords } from "../ballots/ballot.ts";
import { labelsOf } from "../ballots/options.ts";
import type { Cast } from "../counting/result.ts";
import type { Hex } from "../hex.ts";
import { failsQuorum } from "../proposals/outcome.ts";
import type { ProposalStatus } from "../proposals/proposal.ts";
import { plainAmount } from "../text/format.ts";
import type { SignedBallot } from "./signed-ballot.ts";
import { ballotOfPoll, scoreUnitOf, type Terms, termsShape, timeShape } from "./terms.ts";
import { addressText, amountText } from "./weight.ts";

const FORMAT = "gavel-poll-1";

const anyBallot = z.object({ choice: z.string().max(1000), vote: z.string(), weight: amountText });

export const signedBallotShape = anyBallot.extend({
  voter: z.string().toLowerCase().pipe(addressText),
  sequence: z
    .int()
    .min(1)
    .max(2 ** 32 - 1),
  chainId: z.int().min(0),
  signature: z.string(),
  receipt: z.string().toLowerCase(),
});

/** What `/poll export` gives, and `gavel verify` reads. */
export const pollFileShape = z.object({
  format: z.literal(FORMAT),
  poll: termsShape,
  closedAt: timeShape.nullable(),
  result: z.unknown(),
  ballots: z.array(anyBallot.loose()),
});

export type PollFile = z.infer<typeof pollFileShape>;

export interface StoredBallot extends Cast {
  signed: (Omit<SignedBallot, "choice"> & { receipt: Hex }) | null;
}

/** A count as the file states it. Options go by their labels, and amounts are in whole units. */
export function resultInFile(terms: Terms, status: ProposalStatus) {
  const ballot = ballotOfPoll(terms);
  const amount = (value = 0n) => plainAmount(value, scoreUnitOf(terms.unit).decimals);
  const isTie = terms.seats === null && (status.winners?.length ?? 0) > 1;
  return {
    ballots: status.turnout?.votes ?? 0,
    turnout: amount(status.turnout?.power),
    quorumReached: !failsQuorum(ballot, status),
    scores: ballot.options.map(({ id, label }) => ({ option: label, score: amount(status.tally?.[id]) })),
    winners: isTie ? [] : labelsOf(ballot, status.winners),
    tied: labelsOf(ballot, isTie ? status.winners : status.tied),
  };
}

/** Ballots are sorted by what they hold, since the order of their coming would hint at who cast them. */
export function pollFileOf(
  terms: Terms,
  closedAt: number | null,
  stored: StoredBallot[],
  status: ProposalStatus,
): PollFile {
  const ballot = ballotOfPoll(terms);
  const orderOf = ({ signed, choice, weight }: StoredBallot) => signed?.voter ?? `${choice} ${weight}`;
  const ballots = stored
    .toSorted((one, other) => (orderOf(one) < orderOf(other) ? -1 : 1))
    .map(({ choice, weight, signed }) => ({
      choice,
      vote: choiceWords(ballot, choice) ?? "",
      weight: `${weight}`,
      ...signed,
    }));
  return { format: FORMAT, poll: terms, closedAt, result: resultInFile(terms, status), ballots };
}
