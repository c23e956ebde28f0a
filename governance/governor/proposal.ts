import type { Ballot, Tally, Vote } from "../ballots/ballot.ts";
import { type BasicTally, basicOptions } from "../ballots/basic.ts";
import { unsupportedBallot } from "../ballots/unsupported.ts";
import type { Address, Hex } from "../hex.ts";
import type { Digest } from "../proposals/edits.ts";
import type { Action, KnownProposal, Proposal, ProposalContent, ProposalStatus } from "../proposals/proposal.ts";
import type { Moment } from "./clock.ts";
import { type GovernorDao, type GovernorProfile, isGovernorDao } from "./profile.ts";
/** What `ProposalCreated` tells. `voteStart` and `voteEnd` are timepoints of the governor's own clock. */
export interface CreatedProposal extends ProposalContent {
  id: bigint;
  proposer: Address;
  voteStart: bigint;
  voteEnd: bigint;
  /** A voting module decides it, by choices and rules of its own. They and its actions are in the `data`. */
  module?: { address: Address; data: Hex };
  /** As its log gave it, where its content has since been edited, or read from a module. */
  original?: ProposalContent;
}

/** A change that a proposer makes to a proposal. What it leaves out stays as it was. */
export interface Edit extends Partial<ProposalContent> {
  message: string;
}

/** A vote, with the options that its params name if it is on an approval ballot: `1,3`. */
export type GovernorVote = Vote & { options?: string };

/** A governor's log, decoded. `changed` stands for any other event that moves a proposal's status. */
export type GovernorEvent =
  | { kind: "created"; proposalId: bigint; proposal: CreatedProposal }
  | { kind: "vote"; proposalId: bigint; vote: GovernorVote }
  | { kind: "edited"; proposalId: bigint; edit: Edit }
  | { kind: "queued" | "executed" | "cancelled" | "vetoed" | "extended" | "changed"; proposalId: bigint };

/** What the contract says about a proposal at one block. */
export interface GovernorStatus extends Omit<ProposalStatus, "opensAt" | "closesAt"> {
  tally: (BasicTally & Tally) | null;
  /** The last timepoint of voting, with any extension. */
  voteEnd: bigint;
  /** The last at which it can be edited, while it can. */
  editEnd?: bigint;
  /** The one at which voting power is read, where that is not the start of voting. */
  snapshot?: bigint;
  /** The content that it had when this was read, if it had been edited. */
  content?: Digest;
}

/** What the contracts tell of a proposal that its logs did not. */
export interface Learnt {
  /** Its module's ballot. */
  ballot?: Ballot;
  /** Its module's actions. */
  actions?: Action[];
  /** Its actions as an edit left them, whose log has not been seen. */
  edited?: Action[];
}

/** A governor's proposal as Gavel keeps it. */
export interface KnownGovernorProposal extends KnownProposal, CreatedProposal {
  dao: GovernorDao;
  transactionHash: Hex;
  /** Its block's time, and the governor's clock then. Learnt with the first status. */
  created: Moment | null;
  status: (ProposalStatus & GovernorStatus) | null;
}

export type GovernorProposal = KnownGovernorProposal & { status: ProposalStatus & GovernorStatus };

export function isGovernorProposal(proposal: Proposal): proposal is GovernorProposal;
export function isGovernorProposal(proposal: KnownProposal): proposal is KnownGovernorProposal;
export function isGovernorProposal({ dao }: KnownProposal): boolean {
  return isGovernorDao(dao);
}

/** For code that is handed only governors' proposals. */
export function asGovernorProposal(proposal: Proposal): GovernorProposal {
  if (isGovernorProposal(proposal)) return proposal;
  throw new TypeError("This is no governor's proposal.");
}

/** The ballot of a governor's proposals, but for those that have one of their own. */
export function usualBallotOf({ choices, quorumCounts, takesReason, elects }: GovernorProfile): Ballot {
  if (choices.length === 0) return unsupportedBallot(elects ? "election" : "counting");
  return { type: "basic", options: basicOptions(choices), quorumCounts, takesReason };
}

/** The id as people type it: decimal where the governor counts, 64 hex digits where it hashes. */
export function handleOf(profile: GovernorProfile, id: bigint): string {
  return profile.ids === "counted" ? id.toString() : id.toString(16).padStart(64, "0");
}
