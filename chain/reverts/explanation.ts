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

/** Builds an explanation. */
export function because(cause: RevertCause, sentence: string): Explanation {
  return { cause, sentence };
}

/** Any cause that no caller treats specially. */
export function other(sentence: string): Explanation {
  return because("other", sentence);
}

/** What older contracts say in a string and newer ones in a custom error, so that both read the same. */
export const SHARED = {
  alreadyVoted: because(
    "already-voted",
    "This wallet has already voted on this proposal, and a vote cannot be changed.",
  ),
  votingClosed: because("voting-closed", "Voting on this proposal is not open."),
  unknownProposal: because("unknown-proposal", "The governor has no such proposal."),
  notReady: because("timelock-not-ready", "The timelock's waiting time is not over yet. Try again once it is."),
  belowThreshold: because(
    "below-threshold",
    "This wallet has less voting power than the DAO requires to make a proposal.",
  ),
  duplicate: because("duplicate", "The same proposal already exists. Change its description to submit it again."),
  alreadyQueued: because("duplicate", "The same action is already waiting in the timelock."),
  onlyGovernance: because("not-allowed", "Only a proposal that has passed can do this."),
  restrictedProposer: because("not-allowed", "The description reserves this proposal for another proposer."),
  cannotCancel: because(
    "not-allowed",
    "This wallet cannot cancel this proposal. Usually only its proposer can, and only before voting opens.",
  ),
  noPermission: because("not-allowed", "The caller does not have permission to do this."),
  noEth: because("insufficient-funds", "The sender does not have enough ETH."),
  noTokens: because("insufficient-funds", "The sender does not hold enough of the token."),
  noAllowance: because("insufficient-funds", "The token has not been approved for this amount. Approve it first."),
  notNftOwner: because("not-allowed", "The sender does not own this NFT, or has not approved its transfer."),
  noSuchNft: other("This NFT does not exist."),
  badReceiver: other("The receiving address cannot accept this token."),
  actionFailed: other("One of the calls failed without giving a reason. Check that the treasury holds what it spends."),
  badActions: other("A proposal needs at least one action, each with a target, a value and calldata."),
  badChoice: other("This governor does not accept that kind of vote."),
  badSignature: other("The signature is not valid, or has been used. Sign again."),
  expiredSignature: other("The signature has expired. Sign again."),
  tooEarly: because("wrong-state", "Voting power is not fixed until voting opens. Try again then."),
  badPeriod: other("The voting period is outside what the governor allows."),
  badQuorum: other("A quorum cannot be more than 100%."),
  shortDelay: other("The delay is shorter than the timelock allows."),
  predecessor: because("timelock-not-ready", "Another operation in the timelock has to be executed first."),
  paused: because("not-allowed", "The contract is paused."),
};
