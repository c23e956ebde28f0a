import { AbiCoder, concat, FunctionFragment, id, type ParamType } from "ethers";
import type { Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposal.ts";

const MAX_SIGNATURE = 256;
const MAX_BRACKETS = 10;
/** Huge or empty fixed arrays and empty tuples cost the decoder work that no calldata pays for. */
const COSTLY_TYPE = /\[(?:0|\d{3})|[(,]\(\)/;
const MAX_INFLATION = 2;
const ETHERS_MAX_INFLATION = 1024;

export interface Arguments {
  /** Addresses are in lower case, numbers are `bigint`, and tuples are arrays. */
  values: unknown[];
  /** Whether the bytes are just what an ABI encoder writes for these values, with nothing hidden among or after them. */
  exact: boolean;
}

/** The bytes that the target receives. Like a Compound timelock, this hashes `signature` just as it is written. */
export function calldataOf({ signature, calldata }: Action): Hex {
  return signature ? concat([id(signature).slice(0, 10), calldata]) : calldata;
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
  const abi = AbiCoder.defaultAbiCoder();
  // Offsets that all point at one blob would inflate the data a thousandfold, and ethers has only this global limit.
  AbiCoder._setDefaultMaxInflation(MAX_INFLATION);
  try {
    const decoded = abi.decode(types, data);
    const values = types.map((type, at) =>
      type.walk(decoded[at], (kind, value) => (kind === "address" ? value.toLowerCase() : value)),
    );
    return { values, exact: abi.encode(types, values) === data };
  } catch {
    return null;
  } finally {
    AbiCoder._setDefaultMaxInflation(ETHERS_MAX_INFLATION);
  }
}
