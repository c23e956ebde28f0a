import { because, type Explanation, other, SHARED } from "./explanation.ts";

/** The revert strings of OpenZeppelin 4, Compound's governors and timelock, and common tokens. The first match wins. */
export const REASONS: [RegExp, Explanation][] = [
  [/vote already cast|already voted|all weight cast/i, SHARED.alreadyVoted],
  [/vote not currently active|voting is closed/i, SHARED.votingClosed],
  [/(unknown|invalid) proposal id/i, SHARED.unknownProposal],
  [/operation is not ready|hasn't surpassed time lock/i, SHARED.notReady],
  [/votes below proposal threshold/i, SHARED.belowThreshold],
  [/proposal already exists/i, SHARED.duplicate],
  [/action already queued|operation already scheduled/i, SHARED.alreadyQueued],
  [
    /one live proposal per proposer/i,
    because("duplicate", "This wallet already has an open proposal, and the DAO allows one at a time."),
  ],
  [/proposal not successful/i, because("wrong-state", "This proposal has not passed, or is already past this step.")],
  [
    /only be queued if it is succeeded/i,
    because("wrong-state", "Only a proposal that has passed can be queued, and only once."),
  ],
  [
    /only be executed if it is queued|not yet queued|hasn't been queued/i,
    because("wrong-state", "Only a proposal that is waiting in the timelock can be executed."),
  ],
  [/transaction is stale/i, because("wrong-state", "This proposal was not executed in time and has expired.")],
  [
    /too late to cancel|cannot cancel executed|proposal not active|cannot be cancelled/i,
    because("wrong-state", "It is too late to cancel this proposal."),
  ],
  [/only proposer can cancel/i, SHARED.cannotCancel],
  [
    /proposer above threshold/i,
    because(
      "not-allowed",
      "This wallet cannot cancel this proposal while its proposer has enough voting power to propose.",
    ),
  ],
  [/proposer restricted/i, SHARED.restrictedProposer],
  [/onlyGovernance|caller must be timelock|must come from timelock/i, SHARED.onlyGovernance],
  [/is missing role|caller is not the owner|admin only|must come from admin/i, SHARED.noPermission],
  [/Bravo not active/i, because("not-allowed", "This governor has not been activated yet.")],
  [/not yet mined|future lookup|not yet determined/i, SHARED.tooEarly],
  [/^Address: insufficient balance/i, SHARED.noEth],
  [/exceeds (spender )?allowance|insufficient.allowance/i, SHARED.noAllowance],
  [/exceeds balance|insufficient.balance/i, SHARED.noTokens],
  [/not (token )?owner n?or approved|from incorrect owner|token that is not own/i, SHARED.notNftOwner],
  [/invalid token ID|nonexistent token/i, SHARED.noSuchNft],
  [/non.ERC\d+Receiver|to the zero address/i, SHARED.badReceiver],
  [/underlying transaction reverted|transaction execution reverted|reverted without message/i, SHARED.actionFailed],
  [/empty proposal|invalid proposal length|must provide actions|arity mismatch/i, SHARED.badActions],
  [/too many actions/i, other("The proposal has more actions than this governor allows. Split it in two.")],
  [/invalid vote type|enum VoteType/i, SHARED.badChoice],
  [/signature expired/i, SHARED.expiredSignature],
  [/invalid signature|invalid nonce/i, SHARED.badSignature],
  [/voting period too low|invalid voting period/i, SHARED.badPeriod],
  [/quorumNumerator over/i, SHARED.badQuorum],
  [/insufficient delay|must satisfy delay|must exceed minimum delay/i, SHARED.shortDelay],
  [/missing dependency/i, SHARED.predecessor],
  [/^Pausable: paused/i, SHARED.paused],
];

/** Solidity's panic codes that a user can do something about. */
export const PANICS: Record<number, string> = {
  1: "one of its own checks failed",
  17: "an amount was too large or fell below zero",
  18: "it divided by zero",
  33: "it was given an option that it does not have",
  50: "it looked for an item that is not in a list",
};
