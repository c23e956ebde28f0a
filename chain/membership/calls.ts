import type { Address, Hex } from "../../governance/hex.ts";
import { encodeCall } from "../abi.ts";
import type { Call } from "../chain.ts";
import type { StakeTerms } from "./stake.ts";

/** The same on OpenZeppelin's tokens and Compound's. */
export function delegateCall(token: Address, delegatee: Address): Call {
  return { to: token, data: encodeCall("delegate(address)", [delegatee]) };
}

export function placeCall(token: Address, account: Address, fee: bigint): Call {
  return { to: token, data: encodeCall("joinAllowlist(address)", [account]), value: fee };
}

export function claimCall(token: Address): Call {
  return { to: token, data: encodeCall("claim()") };
}

/** Sends exactly the cost, so a price that rises while the call is on its way makes it fail rather than cost more. */
export function buyCall(token: Address, account: Address, amount: bigint, cost: bigint): Call {
  return { to: token, data: encodeCall("buy(address,uint256)", [account, amount]), value: cost };
}

export function approveCall(asset: Address, spender: Address, amount: bigint): Call {
  return { to: asset, data: encodeCall("approve(address,uint256)", [spender, amount]) };
}

export function stakeCall({ address, asset }: StakeTerms, amount: bigint): Call {
  return { to: address, data: encodeCall("stake(uint256)", [amount]), value: asset ? 0n : amount };
}

export function unstakeCall({ address }: StakeTerms, amount: bigint): Call {
  return { to: address, data: encodeCall("unstake(uint256)", [amount]) };
}

export function withdrawCall({ address }: StakeTerms, to: Address): Call {
  return { to: address, data: encodeCall("withdraw(address)", [to]) };
}

export function allocationCall(
  token: Address,
  account: Address,
  { amount, proof }: { amount: bigint; proof: Hex[] },
): Call {
  return { to: token, data: encodeCall("claimAllocation(address,uint256,bytes32[])", [account, amount, proof]) };
}

export function resignCall(token: Address): Call {
  return { to: token, data: encodeCall("resign()") };
}
