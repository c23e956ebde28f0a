import { phrase } from "../../governance/effects/phrase.ts";
import type { CustomErrors } from "./standard-errors.ts";

/** The errors of `contracts/`. A test fails when one is missing here. */
export const GAVEL_ERRORS: CustomErrors = {
  "GovernorInvalidRaisedQuorum(uint256,uint256,uint256)": (_asked, min, max) => phrase("badRaisedQuorum", min, max),

  "GovernorUnreachableThreshold(uint256,uint256)": phrase("unreachableThreshold"),

  "GavelGrantsWrongWallet(address)": phrase("wrongGrantWallet"),
  "GavelGrantsUnderfunded(uint256)": phrase("grantUnderfunded"),

  "MembershipNotTransferable()": phrase("notTransferable"),
  "MembershipNotLaunched()": phrase("notLaunched"),
  "MembershipNeedsTreasury()": phrase("needsTreasury"),
  "AlreadyMember(address)": phrase("alreadyMember"),
  "NotMember(address)": phrase("notMember"),
  "LastMember(address)": phrase("lastMember"),
  "TooFewMembers(uint256)": (least) => phrase("tooFewMembers", least),
  "NftExceededCap(uint256)": (cap) => phrase("overNftCap", cap),

  "AllowlistDisabled()": phrase("noAllowlist"),
  "AllowlistFull()": phrase("allowlistFull"),
  "AllowlistInvalidAccount(address)": phrase("badAllowlistAccount"),
  "AllowlistAlreadyJoined(address)": phrase("alreadyOnAllowlist"),
  "AllowlistNotJoined(address)": phrase("notOnAllowlist"),
  "AllowlistFeeRaised(uint256,uint256)": phrase("feeRaised"),
  "AllowlistPlacesTaken(uint256,uint256)": (_asked, taken) => phrase("placesTaken", taken),
  "AccountBlocked(address)": phrase("walletBlocked"),

  "SaleClosed()": phrase("saleClosed"),
  "SaleZeroAmount()": phrase("zeroPurchase"),
  "SaleExceedsAvailable(uint256,uint256)": phrase("overPurchaseLimit"),
  "InsufficientPayment(uint256,uint256)": phrase("underpaid"),
  "ClaimClosed()": phrase("claimClosed"),
  "AlreadyClaimed(address)": phrase("alreadyClaimed"),
  "ClaimExceedsAvailable(uint256,uint256)": phrase("claimExhausted"),

  "AllocationAlreadyClaimed(address)": phrase("allocationClaimed"),
  "AllocationInvalidProof(address,uint256)": phrase("notAllocated"),
  "AllocationsFinal()": phrase("allocationsFinal"),

  "StakeZeroAmount()": phrase("zeroStake"),
  "StakeWrongValue(uint256,uint256)": phrase("wrongStakeValue"),
  "StakeInexactTransfer(uint256,uint256)": phrase("inexactStake"),
  "StakeExceedsBalance(uint256,uint256)": phrase("overStake"),
  "StakeNothingToWithdraw(address)": phrase("nothingToWithdraw"),
  "StakeWithdrawalNotReady(uint256)": phrase("withdrawalNotReady"),
  "StakeInvalidReceiver(address)": phrase("badStakeReceiver"),

  "MarketNotForSale(address,uint256)": phrase("notForSale"),
  "MarketNotSeller(address)": phrase("notSeller"),
  "MarketPriceAboveMaximum(uint256,uint256)": phrase("priceRose"),
  "MarketInsufficientPayment(uint256,uint256)": phrase("underpaid"),
};
