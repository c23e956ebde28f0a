import { type Address, type Hex, ZERO_ADDRESS } from "../hex.ts";

export const CHOICES = ["for", "against", "abstain"] as const;
export type Choice = (typeof CHOICES)[number];
export type Tally = Record<Choice, bigint>;

export const STATES = [
  "pending",
  "active",
  "cancelled",
  "defeated",
  "succeeded",
  "queued",
  "expired",
  "executed",
] as const;

/** `unknown` is a state number that a fork added and that we cannot name. */
export type ProposalState = (typeof STATES)[number] | "unknown";

/** One call of a proposal. Where `signature` is set (Bravo, Alpha), `calldata` lacks its selector. */
export interface Action {
  target: Address;
  value: bigint;
  signature: string;
  calldata: Hex;
  /** This is no call: it stands for all those of a proposal whose log could not be read. */
  unreadable?: true;
}

/** Not an empty list, which would pass for a proposal that does nothing. */
export const UNREADABLE_ACTIONS: Action[] = [
  { target: ZERO_ADDRESS, value: 0n, signature: "", calldata: "0x", unreadable: true },
];

export function isUnreadable(actions: Action[]): boolean {
  return actions.some(({ unreadable }) => unreadable);
}

/** What a proposal says and does. The description stays raw bytes, because queue and execute hash it. */
export interface ProposalContent {
  actions: Action[];
  description: Hex;
}

/** What `ProposalCreated` tells. `voteStart` and `voteEnd` are timepoints of the governor's own clock. */
export interface CreatedProposal extends ProposalContent {
  id: bigint;
  proposer: Address;
  voteStart: bigint;
  voteEnd: bigint;
  /** A voting module decides it, by choices and rules of its own, and holds its actions. */
  module?: true;
}

/** What the contract says about a proposal at one block. `null` always means "not known", never zero. */
export interface ProposalStatus {
  state: ProposalState;
  tally: Tally | null;
  /** Unknown until the snapshot has passed, on governors that cannot look ahead. */
  quorum: bigint | null;
  /** The votes that For must exceed, where the DAO decides by absolute majority. */
  majority: bigint | null;
  /** The last timepoint of voting, with any extension. */
  voteEnd: bigint;
  needsQueuing: boolean;
  /** Unix seconds from which a queued proposal can be executed. */
  eta: number | null;
  /** Unix seconds after which a queued proposal can no longer be executed. */
  expiresAt: number | null;
}

export interface Vote {
  voter: Address;
  /** `split` is a fractional vote; `other` is a support value that we cannot name. */
  choice: Choice | "split" | "other";
  weight: bigint;
  /** How a `split` vote divides its weight, where the event tells. */
  split: Tally | null;
  reason: string;
}

/** A governor's log, decoded. `changed` stands for any other event that moves a proposal's status. */
export type GovernorEvent =
  | { kind: "created"; proposalId: bigint; proposal: CreatedProposal }
  | { kind: "vote"; proposalId: bigint; vote: Vote }
  | { kind: "queued" | "executed" | "cancelled" | "extended" | "changed"; proposalId: bigint };
