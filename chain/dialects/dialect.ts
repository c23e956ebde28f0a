import type { BasicChoice } from "../../governance/ballots/basic.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { CreatedProposal, GovernorStatus } from "../../governance/governor/proposal.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import { type ContractReader, encodeCall } from "../abi.ts";
import type { Block, Call, Chain } from "../chain.ts";
import type { Governor, Roll } from "../governor.ts";
import type { GovernorEvents } from "./decoders.ts";

/** A contract that may be a governor. */
export interface Candidate {
  chain: Chain;
  address: Address;
  governor: ContractReader;
}

/** A dialect's share of the profile. `votesFrom` is the contract that counts voting power. */
export type Findings = Pick<
  GovernorProfile,
  "ids" | "choices" | "takesReason" | "quorumCounts" | "caveats" | "features"
> & {
  votesFrom: Address | null;
};

/** What differs between governors once one is open. `open-governor.ts` adds what they all share. */
export interface DialectGovernor
  extends Pick<
    Governor,
    | "powerView"
    | "hasVoted"
    | "vote"
    | "queue"
    | "execute"
    | "cancel"
    | "propose"
    | "ballot"
    | "tallyAt"
    | "voteStart"
    | "roll"
  > {
  /** The rest of a proposal's status, once its state at that block is known. */
  progress(proposal: CreatedProposal, state: ProposalState, at: Block): Promise<Progress>;
  /** The quorum of a proposal made now. */
  quorum(): Promise<bigint | null>;
}

/** `eta` is the contract's own number, in which 0 means none. */
export type Progress = Pick<GovernorStatus, "tally" | "quorum" | "majority" | "voteEnd" | "needsQueuing"> & {
  eta: bigint | null;
};

export type GovernorSetting = "VotingDelay" | "VotingPeriod" | "ProposalThreshold";

/** What holds for every governor of a dialect. Other code asks for one of these, and never for the dialect's name. */
export interface Traits {
  /** A proposer needs more votes than the threshold, where otherwise as many will do. */
  mustExceedThreshold: boolean;
  /** The same text and actions can be proposed again once the first proposal has ended. */
  allowsResubmission: boolean;
  /** Some versions take a description that ends in `#proposer=` from that account alone. */
  mayRestrictProposer: boolean;
  /** Whose balance an action's ETH comes from. With `either` it is the governor's where `execute` is payable. */
  etherFrom: "treasury" | "governor" | "either";
  /** The function that changes each setting, and the bits of the `uint` that it takes. */
  setters: Record<GovernorSetting, { name: string; bits: number }>;
}

/** One family of governors. To add one, write its file and list it in `dialects.ts`. */
export interface Dialect {
  /** What people call it. */
  title: string;
  /** What it and its forks emit about proposals and votes. */
  events: GovernorEvents;
  /** The signatures of the events that tell of a change to its own rules or code. */
  ruleEvents: string[];
  /** By the number that `state()` gives. Any other number is `unknown`. */
  states: readonly ProposalState[];
  traits: Traits;
  /** Asked only after the dialects listed before it have said no. */
  recognises(governor: ContractReader): Promise<boolean>;
  probe(candidate: Candidate): Promise<Findings>;
  open(chain: Chain, profile: GovernorProfile): DialectGovernor;
}

/** Alpha's numbering, which Bravo and OpenZeppelin kept. Forks add their own after these. */
export const STOCK_STATES = [
  "pending",
  "active",
  "cancelled",
  "defeated",
  "succeeded",
  "queued",
  "expired",
  "executed",
] as const satisfies ProposalState[];

/** The `support` argument of every dialect but Alpha. */
export const SUPPORT: Record<BasicChoice, number> = { against: 0, for: 1, abstain: 2 };

/** An id that no proposal has, and a timepoint that no clock reaches. */
export const NEVER = 2n ** 255n;

/** A call to the governor that sends no ETH: proposals spend the treasury's, never the caller's. */
export function callTo({ address }: GovernorProfile, signature: string, ...args: unknown[]): Call {
  return { to: address, data: encodeCall(signature, args) };
}

/** `castVote` as OpenZeppelin and Bravo share it. */
export function castVote(profile: GovernorProfile, proposalId: bigint, choice: BasicChoice, reason: string): Call {
  if (!reason) return callTo(profile, "castVote(uint256,uint8)", proposalId, SUPPORT[choice]);
  return callTo(
    profile,
    "castVoteWithReason(uint256,uint8,string)",
    proposalId,
    SUPPORT[choice],
    reason.toWellFormed(),
  );
}

/** The list of a governor whose ids count up to `last`. */
export function countedRoll(last: bigint | null): Roll | null {
  return last === null ? null : { count: last, idAt: async (place) => place };
}
