import { encodeCall } from "../../chain/abi.ts";

/** A proposal's action that calls a function. */
export const call = (target, signature, args = [], value = 0n) => ({
  target,
  value,
  signature: "",
  calldata: encodeCall(signature, args),
});

/** A proposal's action that sends ETH. */
export const pay = (target, value) => ({ target, value, signature: "", calldata: "0x" });

/** The same call in Bravo's form: the signature apart, and calldata without a selector. */
export function named(target, signature, args = [], value = 0n) {
  return { target, value, signature, calldata: `0x${encodeCall(signature, args).slice(10)}` };
}
