import { isBasicChoice } from "../../governance/ballots/basic.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { GovernorStatus, Learnt } from "../../governance/governor/proposal.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Phase, ProposalState } from "../../governance/proposals/proposal.ts";
import { type ContractReader, encodeCall } from "../abi.ts";
import type { Block, Call, Chain } from "../chain.ts";
import type { Asked, Governor, Roll } from "../governor.ts";
import type { CustomErrors } from "../reverts/standard-errors.ts";
import { CHOICES, type GovernorEvents } from "./decoders.ts";

/** A contract that may be a governor. */
export interface Candidate {
  chain: Chain;
  address: Address;
  governor: ContractReader;
}

/**
 * A dialect's share of the profile. `votesFrom` is the contract that counts voting power. The name, the clock and the
 * timelock are asked for in the usual way unless they are given.
 */
export type Findings = Pick<
  GovernorProfile,
  | "ids"
  | "choices"
  | "takesReason"
  | "quorumCounts"
  | "caveats"
  | "features"
  | "version"
  | "elects"
  | "partialVotes"
  | "excluded"
  | "vaults"
> &
  Partial<Pick<GovernorProfile, "name" | "clock" | "timelock">> & {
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
    | "madeAt"
    | "refundGas"
    | "written"
  > {
  /** The rest of a proposal's status, once its state at that block is known. */
  progress(proposal: Asked, state: ProposalState, at: Block, phase?: Phase): Promise<Progress>;
  /** The quorum of a proposal made now. */
  quorum(): Promise<bigint | null>;
  /** How long it would wait for its vote, where that is more than the getter of this name says. */
  votingDelay?(): Promise<bigint | null>;
}

/** `eta` is the contract's own number, in which 0 means none. */
export type Progress = Pick<
  GovernorStatus,
  | "tally"
  | "quorum"
  | "majority"
  | "voteEnd"
  | "needsQueuing"
  | "editEnd"
  | "snapshot"
  | "executor"
  | "terms"
  | "mayNotAllRun"
> & {
  eta: bigint | null;
  /** How long after `eta` it expires, where that is not what the profile says. */
  graceSeconds?: bigint | null;
  learnt?: Learnt;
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
  setters: Partial<Record<GovernorSetting, { name: string; bits: number }>>;
  /** For a governor that has these getters, the setting is in hundredths of a percent of the supply. */
  shares?: Record<"threshold" | "quorum", { getter: string; setter: string }>;
  /** No amount of voting power lets an account propose. */
  onlyNamedPropose?: true;
  /** A proposal's type sets its quorum, whatever the governor's own setting says. */
  quorumByType?: true;
}

/** One family of governors. To add one, write its file and list it in `dialects.ts`. */
export interface Dialect {
  /** What people call it. */
  title: string;
  /** The dialect that it is a fork of, which is what version 1 of the API calls it. */
  family?: string;
  /** What it and its forks emit about proposals and votes. */
  events: GovernorEvents;
  /** The signatures of the events that tell of a change to its own rules. */
  ruleEvents: string[];
  /** By the number that `state()` gives. Any other number is `unknown`. */
  states: readonly (ProposalState | Phase)[];
  /** Its own custom errors. */
  errors?: CustomErrors;
  /** The calldata that asks for a proposal's state, where that is not `state(uint256)`. */
  askState?(proposalId: bigint): Hex;
  /** A description as Markdown, if the DAO's own site has written it in another form. */
  readText?(description: Hex): Hex | null;
  /** The governor that a contract belongs to, where its site's links name that in place of the governor. */
  governorOf?(candidate: Candidate): Promise<Address | null>;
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
export function supportOf(choice: string): number {
  if (!isBasicChoice(choice)) throw new TypeError("This governor takes only the basic choices.");
  return CHOICES.indexOf(choice);
}

/** An id that no proposal has, and a timepoint that no clock reaches. */
export const NEVER = 2n ** 255n;

/** A call to the governor that sends no ETH: proposals spend the treasury's, never the caller's. */
export function callTo({ address }: GovernorProfile, signature: string, ...args: unknown[]): Call {
  return { to: address, data: encodeCall(signature, args) };
}

/** `castVote` as OpenZeppelin and Bravo share it. */
export function castVote(
  profile: GovernorProfile,
  proposalId: bigint,
  choice: string,
  reason: string,
  name = "castVote",
): Call {
  if (!reason) return callTo(profile, `${name}(uint256,uint8)`, proposalId, supportOf(choice));
  return callTo(
    profile,
    `${name}WithReason(uint256,uint8,string)`,
    proposalId,
    supportOf(choice),
    reason.toWellFormed(),
  );
}

/** The list of a governor whose ids count up to `last`. */
export function countedRoll(last: bigint | null): Roll | null {
  return last === null ? null : { count: last, idAt: async (place) => place };
}
