import { type Code, codeOf, inWords, type Phrase } from "../../governance/effects/phrase.ts";

export type RevertCause =
  | "already-voted"
  | "voting-closed"
  | "wrong-state"
  | "unknown-proposal"
  | "timelock-not-ready"
  | "below-threshold"
  | "duplicate"
  | "not-allowed"
  | "insufficient-funds"
  | "other";

/** `sentence` is plain text. It may quote a contract's own words, which anyone can write. */
export interface Explanation {
  cause: RevertCause;
  sentence: string;
}

/** The codes of each cause. No caller treats the rest specially. */
const CAUSES: [RevertCause, Code[]][] = [
  ["already-voted", ["alreadyVoted", "tooFewVotesLeft"]],
  ["voting-closed", ["votingClosed", "votingNotOpenYet", "votingOver"]],
  ["unknown-proposal", ["unknownProposal"]],
  ["timelock-not-ready", ["notReady", "predecessor"]],
  ["below-threshold", ["belowThreshold"]],
  [
    "duplicate",
    [
      "duplicate",
      "alreadyQueued",
      "oneLiveProposal",
      "alreadyMember",
      "alreadyOnAllowlist",
      "alreadyClaimed",
      "allocationClaimed",
    ],
  ],
  [
    "not-allowed",
    [
      "onlyGovernance",
      "restrictedProposer",
      "cannotCancel",
      "onlyManager",
      "onlyListed",
      "onlyGuardian",
      "onlyOwnOrManager",
      "noPermission",
      "notNftOwner",
      "paused",
      "proposerAboveThreshold",
      "governorInactive",
      "notOwnRole",
      "unreachableThreshold",
      "notTransferable",
      "needsTreasury",
      "lastMember",
      "noAllowlist",
      "allowlistFull",
      "notOnAllowlist",
      "feeRaised",
      "walletBlocked",
      "notAllocated",
      "notSeller",
    ],
  ],
  ["insufficient-funds", ["noEth", "noTokens", "noAllowance", "underpaid", "overStake"]],
  [
    "wrong-state",
    [
      "tooEarly",
      "notSuccessful",
      "onlyPassedQueues",
      "onlyQueuedExecutes",
      "stale",
      "tooLateToCancel",
      "wrongState",
      "needsNoQueuing",
      "notQueued",
      "leftTimelock",
      "alreadyExecuted",
      "notLaunched",
      "saleClosed",
      "claimClosed",
      "allocationsFinal",
      "withdrawalNotReady",
    ],
  ],
];

export function explanationOf(why: Phrase): Explanation {
  const [cause = "other"] = CAUSES.find(([, codes]) => codes.some((code) => code === codeOf(why))) ?? [];
  return { cause, sentence: inWords(why) };
}
