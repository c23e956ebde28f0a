import { STOCK_STATES } from "../dialects/dialect.ts";
import { because, type Explanation, other, SHARED } from "./explanation.ts";

/** Custom errors by signature. A function is given the error's arguments, one word each. */
export type CustomErrors = Record<string, Explanation | ((...words: bigint[]) => Explanation)>;

const STATE_WORDS: Record<(typeof STOCK_STATES)[number] | "unknown", string> = {
  pending: "is not open for voting yet",
  active: "is still being voted on",
  cancelled: "was cancelled",
  defeated: "was defeated",
  succeeded: "has passed and is not queued yet",
  queued: "is already queued",
  expired: "has expired",
  executed: "has already been executed",
  unknown: "is in a state that Gavel cannot name",
};

const ONLY_ACTIVE = 1n << BigInt(STOCK_STATES.indexOf("active"));
/** Bits of TimelockController's `OperationState`. */
const [UNSET, READY] = [1n, 4n];

/** The errors of OpenZeppelin 5, ERC-6093 tokens and Nouns. */
export const STANDARD_ERRORS: CustomErrors = {
  "GovernorAlreadyCastVote(address)": SHARED.alreadyVoted,
  "GovernorAlreadyOverriddenVote(address)": SHARED.alreadyVoted,
  "GovernorExceedRemainingWeight(address,uint256,uint256)": because(
    "already-voted",
    "This wallet has fewer votes left on this proposal than it tries to cast.",
  ),
  "GovernorNonexistentProposal(uint256)": SHARED.unknownProposal,
  "GovernorUnexpectedProposalState(uint256,uint8,bytes32)": (_id, current, expected) => {
    const state = STOCK_STATES[Number(current)] ?? "unknown";
    if (expected === 0n) return SHARED.duplicate;
    if (expected !== ONLY_ACTIVE)
      return because("wrong-state", `This proposal ${STATE_WORDS[state]}, so that cannot be done now.`);
    if (state === "pending") return because("voting-closed", "Voting on this proposal has not opened yet.");
    return because("voting-closed", "Voting on this proposal has closed.");
  },
  "GovernorInsufficientProposerVotes(address,uint256,uint256)": SHARED.belowThreshold,
  "GovernorRestrictedProposer(address)": SHARED.restrictedProposer,
  "GovernorOnlyProposer(address)": SHARED.cannotCancel,
  "GovernorUnableToCancel(uint256,address)": SHARED.cannotCancel,
  "GovernorOnlyExecutor(address)": SHARED.onlyGovernance,
  "GovernorInvalidProposalLength(uint256,uint256,uint256)": SHARED.badActions,
  "GovernorInvalidVoteType()": SHARED.badChoice,
  "GovernorInvalidVoteParams()": SHARED.badChoice,
  "GovernorInvalidSignature(address)": SHARED.badSignature,
  "GovernorInvalidVotingPeriod(uint256)": SHARED.badPeriod,
  "GovernorInvalidQuorumFraction(uint256,uint256)": SHARED.badQuorum,
  "GovernorPreventLateQuorumVoteExtensionTooLarge(uint256,uint256)": other(
    "The extension for a late quorum is longer than the governor allows.",
  ),
  "GovernorDisabledDeposit()": other("The governor does not accept funds. Send them to its timelock."),
  "GovernorQueueNotImplemented()": because("wrong-state", "This proposal needs no queuing. Execute it directly."),
  "GovernorProposalQueueingNotRequired(uint256)": because(
    "wrong-state",
    "This proposal needs no queuing. Execute it directly.",
  ),
  "GovernorProposalQueueingFailed(uint256)": other("The governor could not queue this proposal."),
  "GovernorNotQueuedProposal(uint256)": because("wrong-state", "This proposal has to be queued first."),
  "GovernorAlreadyQueuedProposal(uint256)": SHARED.alreadyQueued,
  "GovernorUnmetDelay(uint256,uint256)": SHARED.notReady,
  "TimelockUnexpectedOperationState(bytes32,bytes32)": (_id, expected) => {
    if (expected === READY) return SHARED.notReady;
    return expected === UNSET
      ? SHARED.alreadyQueued
      : because("wrong-state", "This is no longer waiting in the timelock.");
  },
  "TimelockInsufficientDelay(uint256,uint256)": SHARED.shortDelay,
  "TimelockUnexecutedPredecessor(bytes32)": SHARED.predecessor,
  "TimelockUnauthorizedCaller(address)": SHARED.onlyGovernance,
  "TimelockInvalidOperationLength(uint256,uint256,uint256)": SHARED.badActions,
  "CantCancelExecutedProposal()": because("wrong-state", "This proposal has already been executed."),
  "AdminOnly()": SHARED.noPermission,
  "VetoerOnly()": SHARED.noPermission,

  "ERC5805FutureLookup(uint256,uint48)": SHARED.tooEarly,
  "VotesExpiredSignature(uint256)": SHARED.expiredSignature,
  "ERC2612ExpiredSignature(uint256)": SHARED.expiredSignature,
  "ERC2612InvalidSigner(address,address)": SHARED.badSignature,
  "InvalidAccountNonce(address,uint256)": SHARED.badSignature,
  "ECDSAInvalidSignature()": SHARED.badSignature,
  "ECDSAInvalidSignatureLength(uint256)": SHARED.badSignature,
  "ECDSAInvalidSignatureS(bytes32)": SHARED.badSignature,

  "ERC20InsufficientBalance(address,uint256,uint256)": SHARED.noTokens,
  "ERC20InsufficientAllowance(address,uint256,uint256)": SHARED.noAllowance,
  "ERC20ExceededCap(uint256,uint256)": other("This would create more tokens than the cap allows."),
  "ERC20ExceededSafeSupply(uint256,uint256)": other("This would create more tokens than votes can count."),
  "ERC721NonexistentToken(uint256)": SHARED.noSuchNft,
  "ERC721IncorrectOwner(address,uint256,address)": SHARED.notNftOwner,
  "ERC721InsufficientApproval(address,uint256)": SHARED.notNftOwner,
  "ERC1155InsufficientBalance(address,uint256,uint256,uint256)": SHARED.noTokens,
  "ERC1155MissingApprovalForAll(address,address)": SHARED.notNftOwner,
  "ERC1155InvalidArrayLength(uint256,uint256)": other("The lists of tokens and amounts differ in length."),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidReceiver", SHARED.badReceiver),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidSender", other("Tokens cannot be sent from that address.")),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidApprover", SHARED.noPermission),
  ...each(["ERC721", "ERC1155"], "InvalidOperator", other("That address cannot be approved.")),
  ...each(["ERC721", "Ownable"], "InvalidOwner", other("That address cannot be an owner.")),
  "ERC20InvalidSpender(address)": other("That address cannot be approved."),
  "SafeERC20FailedOperation(address)": other("The token refused the transfer."),

  "InsufficientBalance(uint256,uint256)": SHARED.noEth,
  "AddressInsufficientBalance(address)": SHARED.noEth,
  "FailedCall()": SHARED.actionFailed,
  "FailedInnerCall()": SHARED.actionFailed,
  "AddressEmptyCode(address)": other("There is no contract at the address that is called."),
  "AccessControlUnauthorizedAccount(address,bytes32)": SHARED.noPermission,
  "AccessControlBadConfirmation()": because("not-allowed", "An account can give up only its own role."),
  "OwnableUnauthorizedAccount(address)": SHARED.noPermission,
  "EnforcedPause()": SHARED.paused,
  "ReentrancyGuardReentrantCall()": other("The contract does not allow being called again while it is at work."),
  "SafeCastOverflowedUintDowncast(uint8,uint256)": other("A number is larger than the contract can store."),
};

function each(prefixes: string[], name: string, explanation: Explanation): CustomErrors {
  return Object.fromEntries(prefixes.map((prefix) => [`${prefix}${name}(address)`, explanation]));
}
