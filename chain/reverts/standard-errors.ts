import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { STOCK_STATES } from "../dialects/dialect.ts";

/** Custom errors by signature. A function is given the error's arguments, one word each. */
export type CustomErrors = Record<string, Phrase | ((...words: bigint[]) => Phrase)>;

const ONLY_ACTIVE = 1n << BigInt(STOCK_STATES.indexOf("active"));
/** Bits of TimelockController's `OperationState`. */
const [UNSET, READY] = [1n, 4n];

/** The errors of OpenZeppelin 5 and of ERC-6093 tokens. A fork's own are in its dialect. */
export const STANDARD_ERRORS: CustomErrors = {
  "GovernorAlreadyCastVote(address)": phrase("alreadyVoted"),
  "GovernorAlreadyOverriddenVote(address)": phrase("alreadyVoted"),
  "GovernorExceedRemainingWeight(address,uint256,uint256)": phrase("tooFewVotesLeft"),
  "GovernorNonexistentProposal(uint256)": phrase("unknownProposal"),
  "GovernorUnexpectedProposalState(uint256,uint8,bytes32)": (_id, current, expected) => {
    const state = STOCK_STATES[Number(current)] ?? "unknown";
    if (expected === 0n) return phrase("duplicate");
    if (expected !== ONLY_ACTIVE) return phrase("wrongState", state);
    if (state === "pending") return phrase("votingNotOpenYet");
    return phrase("votingOver");
  },
  "GovernorInsufficientProposerVotes(address,uint256,uint256)": phrase("belowThreshold"),
  "GovernorRestrictedProposer(address)": phrase("restrictedProposer"),
  "GovernorOnlyProposer(address)": phrase("cannotCancel"),
  "GovernorUnableToCancel(uint256,address)": phrase("cannotCancel"),
  "GovernorOnlyExecutor(address)": phrase("onlyGovernance"),
  "GovernorInvalidProposalLength(uint256,uint256,uint256)": phrase("badActions"),
  "GovernorInvalidVoteType()": phrase("badChoice"),
  "GovernorInvalidVoteParams()": phrase("badChoice"),
  "GovernorInvalidSignature(address)": phrase("badSignature"),
  "GovernorInvalidVotingPeriod(uint256)": phrase("badPeriod"),
  "GovernorInvalidQuorumFraction(uint256,uint256)": phrase("badQuorum"),
  "GovernorPreventLateQuorumVoteExtensionTooLarge(uint256,uint256)": phrase("extensionTooLong"),
  "GovernorDisabledDeposit()": phrase("noDeposits"),
  "GovernorQueueNotImplemented()": phrase("needsNoQueuing"),
  "GovernorProposalQueueingNotRequired(uint256)": phrase("needsNoQueuing"),
  "GovernorProposalQueueingFailed(uint256)": phrase("queuingFailed"),
  "GovernorNotQueuedProposal(uint256)": phrase("notQueued"),
  "GovernorAlreadyQueuedProposal(uint256)": phrase("alreadyQueued"),
  "GovernorUnmetDelay(uint256,uint256)": phrase("notReady"),
  "TimelockUnexpectedOperationState(bytes32,bytes32)": (_id, expected) => {
    if (expected === READY) return phrase("notReady");
    return expected === UNSET ? phrase("alreadyQueued") : phrase("leftTimelock");
  },
  "TimelockInsufficientDelay(uint256,uint256)": phrase("shortDelay"),
  "TimelockUnexecutedPredecessor(bytes32)": phrase("predecessor"),
  "TimelockUnauthorizedCaller(address)": phrase("onlyGovernance"),
  "TimelockInvalidOperationLength(uint256,uint256,uint256)": phrase("badActions"),

  "ERC5805FutureLookup(uint256,uint48)": phrase("tooEarly"),
  "VotesExpiredSignature(uint256)": phrase("expiredSignature"),
  "ERC2612ExpiredSignature(uint256)": phrase("expiredSignature"),
  "ERC2612InvalidSigner(address,address)": phrase("badSignature"),
  "InvalidAccountNonce(address,uint256)": phrase("badSignature"),
  "ECDSAInvalidSignature()": phrase("badSignature"),
  "ECDSAInvalidSignatureLength(uint256)": phrase("badSignature"),
  "ECDSAInvalidSignatureS(bytes32)": phrase("badSignature"),

  "ERC20InsufficientBalance(address,uint256,uint256)": phrase("noTokens"),
  "ERC20InsufficientAllowance(address,uint256,uint256)": phrase("noAllowance"),
  "ERC20ExceededCap(uint256,uint256)": phrase("overCap"),
  "ERC20ExceededSafeSupply(uint256,uint256)": phrase("overSafeSupply"),
  "ERC721NonexistentToken(uint256)": phrase("noSuchNft"),
  "ERC721IncorrectOwner(address,uint256,address)": phrase("notNftOwner"),
  "ERC721InsufficientApproval(address,uint256)": phrase("notNftOwner"),
  "ERC1155InsufficientBalance(address,uint256,uint256,uint256)": phrase("noTokens"),
  "ERC1155MissingApprovalForAll(address,address)": phrase("notNftOwner"),
  "ERC1155InvalidArrayLength(uint256,uint256)": phrase("unevenLists"),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidReceiver", phrase("badReceiver")),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidSender", phrase("badSender")),
  ...each(["ERC20", "ERC721", "ERC1155"], "InvalidApprover", phrase("noPermission")),
  ...each(["ERC721", "ERC1155"], "InvalidOperator", phrase("badSpender")),
  ...each(["ERC721", "Ownable"], "InvalidOwner", phrase("badOwner")),
  "ERC20InvalidSpender(address)": phrase("badSpender"),
  "SafeERC20FailedOperation(address)": phrase("transferRefused"),

  "InsufficientBalance(uint256,uint256)": phrase("noEth"),
  "AddressInsufficientBalance(address)": phrase("noEth"),
  "FailedCall()": phrase("actionFailed"),
  "FailedInnerCall()": phrase("actionFailed"),
  "AddressEmptyCode(address)": phrase("noContract"),
  "AccessControlUnauthorizedAccount(address,bytes32)": phrase("noPermission"),
  "AccessControlBadConfirmation()": phrase("notOwnRole"),
  "OwnableUnauthorizedAccount(address)": phrase("noPermission"),
  "EnforcedPause()": phrase("paused"),
  "ReentrancyGuardReentrantCall()": phrase("reentered"),
  "SafeCastOverflowedUintDowncast(uint8,uint256)": phrase("numberTooLarge"),
};

function each(prefixes: string[], name: string, why: Phrase): CustomErrors {
  return Object.fromEntries(prefixes.map((prefix) => [`${prefix}${name}(address)`, why]));
}
