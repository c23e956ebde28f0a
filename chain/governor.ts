import type { Ballot } from "../governance/ballots/ballot.ts";
import type { BasicTally } from "../governance/ballots/basic.ts";
import type { Holding } from "../governance/daos/contracts.ts";
import type { GovernorProfile, GovernorRules } from "../governance/governor/profile.ts";
import type { CreatedProposal, GovernorStatus, Learnt } from "../governance/governor/proposal.ts";
import type { Address, Hex } from "../governance/hex.ts";
import type { ProposalContent, ProposalState } from "../governance/proposals/proposal.ts";
import type { Block, Call } from "./chain.ts";
import type { SignableCall } from "./typed-data.ts";
import type { PowerView } from "./weights/fix-weight.ts";

/** A proposal to ask about, with the ballot that it is known to have. */
export type Asked = CreatedProposal & { ballot?: Ballot };

/** One governor on one chain, whatever its dialect. Amounts that a fork does not tell come back as `null`. */
export interface Governor {
  readonly profile: GovernorProfile;
  /** Read at exactly that block, so a lagging node fails rather than answer for the past. `null`: no such proposal. */
  status(proposal: Asked, at: Block): Promise<(GovernorStatus & { learnt?: Learnt }) | null>;
  /** The state alone, at the cost of one call. */
  state(proposalId: bigint, at: Block): Promise<ProposalState | null>;
  /** The tally alone, as it stood at a block. */
  tallyAt(proposal: CreatedProposal, block: number): Promise<BasicTally | null>;
  /** When voting on a proposal starts, on the governor's clock. `null` if it had no such proposal at that block. */
  voteStart(proposalId: bigint, block: number): Promise<bigint | null>;
  /** When it was made, on the same clock, where that is not the voting delay before its start. */
  madeAt?(proposalId: bigint, block: number): Promise<bigint | null>;
  /** `null` if the governor keeps no list of its proposals. */
  roll(block: number): Promise<Roll | null>;
  rules(): Promise<GovernorRules>;
  /** Where `powerAt` reads it. `null` if this governor does not tell. */
  readonly powerView: PowerView | null;
  /** Voting power at a past timepoint of the governor's clock. */
  powerAt(account: Address, timepoint: bigint): Promise<bigint | null>;
  holding(account: Address): Promise<Holding>;
  hasVoted(proposalId: bigint, account: Address): Promise<boolean>;

  /** The choice is in the form that the proposal's ballot gives it. */
  vote(proposalId: bigint, choice: string, reason: string): Call;
  /**
   * Set where the governor pays the fee for `vote` back while it holds ETH: the gas that an estimate leaves out for
   * that.
   */
  readonly refundGas?: bigint;
  /** Markdown as a description, where the DAO's own site writes it in another form. */
  written?(markdown: Hex): Hex;
  queue(proposal: CreatedProposal): Call;
  execute(proposal: CreatedProposal): Call;
  cancel(proposal: CreatedProposal): Call;
  /** Takes full calldata with empty signatures on every dialect. */
  propose(content: ProposalContent): Call;

  /** The EIP-712 ballot for a relayed vote. `null` where this governor cannot take it, or not with a reason. */
  ballot(proposalId: bigint, choice: string, reason: string, voter: Address): Promise<SignableCall | null>;
  /** The same for the token's `delegateBySig`. `expiry` is in Unix seconds. */
  delegation(account: Address, delegate: Address, expiry: number): Promise<SignableCall | null>;
}

/** A governor's own list of its proposals, in places from 1 to `count`. */
export interface Roll {
  count: bigint;
  idAt(place: bigint): Promise<bigint | null>;
}
