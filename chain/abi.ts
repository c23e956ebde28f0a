import { AbiCoder, FunctionFragment } from "ethers";
import type { Address, Hex } from "../governance/hex.ts";
import type { Chain } from "./chain.ts";
import { Reverted } from "./errors.ts";

const WORD = 64;
/** Names and symbols are stored, and a contract can make them as long as it likes. */
const LONGEST_TEXT = 256;
/** No getter that Gavel reads gives this many, and a contract can answer with megabytes. */
const MOST_WORDS = 64;
const ADDRESS_LIMIT = 2n ** 160n;
const fragments = new Map<string, { selector: Hex; types: string[] }>();

/** Calldata for `name(types)`. A `string` may be given as a `Uint8Array`, for text that is not valid UTF-8. */
export function encodeCall(signature: string, args: unknown[] = []): Hex {
  let known = fragments.get(signature);
  if (!known) {
    const { selector, inputs } = FunctionFragment.from(signature);
    known = { selector, types: inputs.map((input) => input.format()) };
    fragments.set(signature, known);
  }
  const types = known.types.map((type, index) => (args[index] instanceof Uint8Array ? "bytes" : type));
  return known.selector + AbiCoder.defaultAbiCoder().encode(types, args).slice(2);
}

/** The word at `index` of ABI-encoded data. Throws if the data is shorter. */
export function wordAt(data: Hex, index: number): bigint {
  const start = 2 + index * WORD;
  if (start + WORD > data.length) throw new RangeError("The data is too short.");
  return BigInt(`0x${data.slice(start, start + WORD)}`);
}

/**
 * The `bytes` or `string` whose offset is the word at `index`, as hex digits without `0x`, cut at `mostBytes`. Throws
 * if it overruns. It is for one value: a list of them takes `decodeAbi`.
 */
export function bytesAt(data: Hex, index: number, mostBytes: number): string {
  const lengthAt = Number(wordAt(data, index)) / 32;
  const start = 2 + (lengthAt + 1) * WORD;
  const end = start + Number(wordAt(data, lengthAt)) * 2;
  if (end > data.length) throw new RangeError("The data is too short.");
  return data.slice(start, Math.min(end, start + 2 * mostBytes));
}

/** Hex digits as text that any database can hold: bad UTF-8 is repaired and NULs are removed. */
export function toText(digits: string): string {
  return digits === "" ? "" : Buffer.from(digits, "hex").toString().replaceAll("\0", "");
}

/** `null` if the word is too large to be an address. */
export function toAddress(word: bigint): Address | null {
  return word < ADDRESS_LIMIT ? `0x${word.toString(16).padStart(40, "0")}` : null;
}

/**
 * Reads a contract that may lack the function. `null` always means that the contract reverted or returned something
 * else; a fault of the node is thrown, so it can never pass for a missing function.
 */
export interface ContractReader {
  raw(signature: string, ...args: unknown[]): Promise<Hex | null>;
  /** The first 64 at most. */
  words(signature: string, ...args: unknown[]): Promise<bigint[] | null>;
  uint(signature: string, ...args: unknown[]): Promise<bigint | null>;
  address(signature: string, ...args: unknown[]): Promise<Address | null>;
  /** A `string`, or the `bytes32` that some early tokens use. Cut at 256 bytes. */
  text(signature: string): Promise<string | null>;
  /** Whether the function is there and returns anything. */
  has(signature: string, ...args: unknown[]): Promise<boolean>;
}

/** Reads at the latest block unless given another. */
export function readerOf(chain: Chain, to: Address, atBlock?: number): ContractReader {
  async function raw(signature: string, ...args: unknown[]): Promise<Hex | null> {
    try {
      const data = await chain.call({ to, data: encodeCall(signature, args) }, atBlock);
      return data.length >= 2 + WORD ? data : null;
    } catch (error) {
      if (error instanceof Reverted) return null;
      throw error;
    }
  }

  async function uint(signature: string, ...args: unknown[]): Promise<bigint | null> {
    const data = await raw(signature, ...args);
    return data === null ? null : wordAt(data, 0);
  }

  return {
    raw,
    uint,
    has: async (signature, ...args) => (await raw(signature, ...args)) !== null,
    async words(signature, ...args) {
      const data = await raw(signature, ...args);
      if (data === null) return null;
      return Array.from({ length: Math.min((data.length - 2) / WORD, MOST_WORDS) }, (_, i) => wordAt(data, i));
    },
    async address(signature, ...args) {
      const word = await uint(signature, ...args);
      return word === null ? null : toAddress(word);
    },
    async text(signature) {
      const data = await raw(signature);
      if (data === null) return null;
      try {
        return toText(data.length === 2 + WORD ? data.slice(2) : bytesAt(data, 0, LONGEST_TEXT));
      } catch {
        return null;
      }
    },
  };
}
