import type { Address } from "../../governance/hex.ts";
import { encodeCall } from "../abi.ts";
import type { Call } from "../chain.ts";

/** The same on OpenZeppelin's tokens and Compound's. */
export function delegateCall(token: Address, delegatee: Address): Call {
  return { to: token, data: encodeCall("delegate(address)", [delegatee]) };
}
