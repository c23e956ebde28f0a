import { because, other } from "./explanation.ts";
import type { CustomErrors } from "./standard-errors.ts";

const UNDERPAID = because("insufficient-funds", "The payment is less than the price.");

/** The errors of `contracts/`. A test fails when one is missing here. */
export const GAVEL_ERRORS: CustomErrors = {
  "GovernorInvalidRaisedQuorum(uint256,uint256,uint256)": (_asked, min, max) =>
    other(`A proposal's own quorum must be between ${min}% and ${max}%.`),

  "GovernorUnreachableThreshold(uint256,uint256)": because(
    "not-allowed",
    "That threshold is above all the votes that there are, so nobody could propose again.",
  ),

  "MembershipNotTransferable()": because("not-allowed", "This membership cannot be transferred."),
  "MembershipNotLaunched()": because("wrong-state", "This DAO is still being set up. Try again once it is deployed."),
  "MembershipNeedsTreasury()": because("not-allowed", "The treasury cannot give up its control of the membership."),
  "AlreadyMember(address)": because("duplicate", "That wallet is already a member."),
  "NotMember(address)": other("That wallet is not a member."),
  "LastMember(address)": because("not-allowed", "The last member cannot be removed, or nobody could vote again."),
  "TooFewMembers(uint256)": (least) =>
    other(`That would leave fewer members than the ${least} that it takes to propose. Lower the threshold first.`),
  "NftExceededCap(uint256)": (cap) => other(`This would create more than the ${cap} NFTs that the DAO allows.`),

  "AllowlistDisabled()": because(
    "not-allowed",
    "This DAO was launched without an allowlist, so it can have no places, joining fee or presale.",
  ),
  "AllowlistFull()": because("not-allowed", "The allowlist is full."),
  "AllowlistInvalidAccount(address)": other("That address cannot be on the allowlist."),
  "AllowlistAlreadyJoined(address)": because("duplicate", "That wallet is already on the allowlist."),
  "AllowlistNotJoined(address)": because("not-allowed", "That wallet is not on the allowlist."),
  "AllowlistFeeRaised(uint256,uint256)": because("not-allowed", "The allowlist's fee can be lowered, but not raised."),
  "AllowlistPlacesTaken(uint256,uint256)": (_asked, taken) =>
    other(`The allowlist cannot have fewer places than the ${taken} already taken.`),
  "AccountBlocked(address)": because("not-allowed", "The DAO has blocked that wallet."),

  "SaleClosed()": because("wrong-state", "The DAO is not selling membership at the moment."),
  "SaleZeroAmount()": other("The amount to buy must be more than zero."),
  "SaleExceedsAvailable(uint256,uint256)": other(
    "That is more than this wallet can still buy. Choose a smaller amount.",
  ),
  "InsufficientPayment(uint256,uint256)": UNDERPAID,
  "ClaimClosed()": because("wrong-state", "The DAO is not giving out tokens at the moment."),
  "AlreadyClaimed(address)": because("duplicate", "This has already been claimed."),
  "ClaimExceedsAvailable(uint256,uint256)": other("Too few tokens are left for this claim."),

  "AllocationAlreadyClaimed(address)": because("duplicate", "This allocation has already been claimed."),
  "AllocationInvalidProof(address,uint256)": because(
    "not-allowed",
    "That is not among the DAO's founding allocations.",
  ),
  "AllocationsFinal()": because("wrong-state", "The founding allocations cannot change once the DAO is launched."),

  "StakeZeroAmount()": other("The amount must be more than zero."),
  "StakeWrongValue(uint256,uint256)": other("The ETH sent does not match the amount to stake."),
  "StakeInexactTransfer(uint256,uint256)": other(
    "The token delivered another amount than was sent, so it cannot be staked.",
  ),
  "StakeExceedsBalance(uint256,uint256)": because("insufficient-funds", "That is more than this wallet has staked."),
  "StakeNothingToWithdraw(address)": other("This wallet has nothing to withdraw. Unstake first."),
  "StakeWithdrawalNotReady(uint256)": because("wrong-state", "The waiting time after unstaking is not over yet."),
  "StakeInvalidReceiver(address)": other("A stake cannot be withdrawn to that address."),

  "MarketNotForSale(address,uint256)": other("This NFT is not for sale."),
  "MarketNotSeller(address)": because("not-allowed", "Only the NFT's owner can offer it or take it off the market."),
  "MarketPriceAboveMaximum(uint256,uint256)": other("The NFT now costs more than the most that was agreed."),
  "MarketInsufficientPayment(uint256,uint256)": UNDERPAID,
};
