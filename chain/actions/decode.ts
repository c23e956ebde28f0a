import { AbiCoder, FunctionFragment, id, type ParamType } from "ethers";
import type { Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { decodeAbi } from "../decode-abi.ts";

const MAX_SIGNATURE = 256;
const MAX_BRACKETS = 10;
/** Huge or empty fixed arrays and empty tuples cost the decoder work that no calldata pays for. */
const COSTLY_TYPE = /\[(?:0|\d{3})|[(,]\(\)/;
/** A contract accepts offsets that share bytes, so a call with a few of them is still put in words, as irregular. */
const MAX_READINGS = 2;

export interface Arguments {
  /** Addresses are in lower case, numbers are `bigint`, and tuples are arrays. */
  values: unknown[];
  /** Whether the bytes are just what an ABI encoder writes for these values, with nothing hidden among or after them. */
  exact: boolean;
}

/** The bytes that the target receives. Like a Compound timelock, this hashes `signature` just as it is written. */
export function calldataOf({ signature, calldata }: Action): Hex {
  return signature ? id(signature).slice(0, 10) + calldata.slice(2) : calldata;
}

/** The function that a proposal names, if the name is the one that its selector really stands for. */
export function namedFunction(signature: string): FunctionFragment | null {
  if (signature.length > MAX_SIGNATURE || COSTLY_TYPE.test(signature)) return null;
  if (signature.split(/[([]/).length - 1 > MAX_BRACKETS) return null;
  try {
    const fragment = FunctionFragment.from(signature);
    return fragment.format() === signature ? fragment : null;
  } catch {
    return null;
  }
}

/** `null` if the bytes do not hold such arguments. */
export function decodeArguments(types: readonly ParamType[], data: Hex): Arguments | null {
  const values = decodeAbi(types, data, MAX_READINGS);
  return values && { values, exact: AbiCoder.defaultAbiCoder().encode(types, values) === data };
}

/** Whether two lists make the same calls, however each spells them. */
export function sameActions(some: Action[], others: Action[]): boolean {
  const spelt = (actions: Action[]) => actions.map((each) => [each.target, each.value, calldataOf(each)]).join(";");
  return spelt(some).toLowerCase() === spelt(others).toLowerCase();
}
