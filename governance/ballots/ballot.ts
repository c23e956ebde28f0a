import type { Address } from "../hex.ts";
import type { PollRules } from "../polls/terms.ts";
import { approval } from "./approval.ts";
import { basic } from "./basic.ts";
import { copeland, rankedChoice } from "./ranked.ts";
import { singleChoice } from "./single-choice.ts";
import { unsupported } from "./unsupported.ts";
import { quadratic, weighted } from "./weighted.ts";

/** One thing that can be voted for. Its `id` is what is stored, and has no colon or comma. Its `label` is hostile text. */
export interface Option {
  id: string;
  label: string;
  /** How many of its proposal's actions, taken in order, run if it wins. */
  calls?: number;
}

/** What one proposal asks of its voters. It is plain JSON, so that it can be stored. */
export interface Ballot {
  type: keyof typeof BALLOT_TYPES;
  /** In the order in which they are shown, and numbered from 1. */
  options: Option[];
  /** The options whose votes count towards quorum. `null` if that is not known. */
  quorumCounts: string[] | null;
  takesReason: boolean;
  /**
   * Why it is `unsupported`: a module with rules and actions of its own decides it, its counting is not known, or it
   * shares votes out among candidates.
   */
  cause?: "module" | "counting" | "election";
  /** How many options one voter may approve, where that is fewer than all. */
  most?: number;
  /** What can be cast in place of approving anything. */
  otherwise?: Option[];
  /** A voter's later vote replaces their earlier one. */
  changeable?: true;
  /** Votes are encrypted until the close, and are cast only on the source's own site. */
  shielded?: true;
  /** Its quorum is what it takes to reject it. In an `advisory` vote, that has to be exceeded. */
  rejects?: true;
  /** How many options an election elects. */
  seats?: number;
  /** Gavel itself takes and counts its votes, in Discord. A ranking may then stop short of the last option. */
  poll?: PollRules;
}

/** Voting power by option id. */
export type Tally = Record<string, bigint>;

export interface Vote {
  voter: Address;
  /** In the form that its ballot's type gives it. `split` is a fractional vote, and `other` one that has no name. */
  choice: string;
  weight: bigint;
  /** How a `split` vote divides its weight, where that is known. */
  split: Tally | null;
  reason: string;
}

/** All that differs between types of ballot. */
export interface BallotType {
  /** What a voter does with the options. */
  asks: "one" | "some" | "ranking" | "weights" | "nothing";
  /** Whether its scores are the sum of what each vote adds. */
  addsUp: boolean;
  /** How it is voted and counted, in a sentence. `null` where that is plain. */
  rule: string | null;
  /** The choice that a member means by what they typed. Throws a `Refusal` that says what can be typed. */
  read(ballot: Ballot, typed: string): string;
  /** Why a choice cannot be cast on this ballot, or `null`. */
  whyNot(ballot: Ballot, choice: string): string | null;
  /** A choice in hostile plain text. `null` for one that it cannot name. */
  words(ballot: Ballot, choice: string): string | null;
  /** What a vote adds to the options that it is for. */
  count(ballot: Ballot, vote: Pick<Vote, "choice" | "weight" | "split">): Tally;
}

/** By the names that Snapshot gives them. To add one, write its file and list it here. */
const BALLOT_TYPES = {
  basic,
  "single-choice": singleChoice,
  approval,
  "ranked-choice": rankedChoice,
  copeland,
  weighted,
  quadratic,
  unsupported,
};

export const BALLOT_TYPE_NAMES = Object.keys(BALLOT_TYPES) as Ballot["type"][];

export const typeOf = ({ type }: Pick<Ballot, "type">): BallotType => BALLOT_TYPES[type];

/** The stored choice of a vote that is still encrypted. */
export const HIDDEN_CHOICE = "hidden";

export const WHY_SHIELDED = "Votes on this proposal are encrypted until it closes, so they are cast on its own site.";

export const readChoice: BallotType["read"] = (ballot, typed) => typeOf(ballot).read(ballot, typed);
export const whyNotChoose: BallotType["whyNot"] = (ballot, choice) =>
  ballot.shielded ? WHY_SHIELDED : typeOf(ballot).whyNot(ballot, choice);

/** Why no choice at all can be cast on it through Gavel, or `null`. */
export const whyNoChoice = (ballot: Ballot) =>
  ballot.shielded || ballot.type === "unsupported" ? whyNotChoose(ballot, "") : null;

export const choiceWords: BallotType["words"] = (ballot, choice) => typeOf(ballot).words(ballot, choice);
export const countVote: BallotType["count"] = (ballot, vote) => typeOf(ballot).count(ballot, vote);

/** How a ballot is voted and counted, in a sentence. `null` where that is plain. */
export function ruleOf(ballot: Pick<Ballot, "type" | "seats" | "poll" | "most">, isCounted: boolean): string | null {
  const { type, seats = 1, poll, most } = ballot;
  if (most)
    return most === 1 ? "Approve one option." : `Approve up to ${most} options. Each gets all of your voting power.`;
  if (!poll || type !== "ranked-choice") return typeOf(ballot).rule;
  const method = seats > 1 ? "single transferable vote" : "instant runoff";
  if (isCounted) return `It was counted by ${method}. These are the scores of the last round.`;
  return `Rank as many as you like. It is counted by ${method} at the close, and until then shows first choices.`;
}

export function totalOf(scores: Tally): bigint {
  return Object.values(scores).reduce((sum, score) => sum + score, 0n);
}
