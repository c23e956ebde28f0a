import { getBytes, keccak256 } from "ethers";
import type { Hex } from "../../../../governance/hex.ts";

/** A bloom filter with more bits set than this matches too much to mean anything. */
const MEANINGFUL_BITS = 256;

/** Hashing a thousand governors' addresses for each block would delay its cards by tens of milliseconds. */
const knownBits = new Map<Hex, bigint[]>();

function bitsOf(item: Hex): bigint[] {
  const hash = new DataView(getBytes(keccak256(item)).slice().buffer);
  return [0, 2, 4].map((offset) => BigInt(hash.getUint16(offset) & 2047));
}

function contains(bloom: bigint, item: Hex): boolean {
  const bits = knownBits.get(item) ?? bitsOf(item);
  knownBits.set(item, bits);
  return bits.every((bit) => (bloom >> bit) & 1n);
}

/** Whether a block's header all but promises a log from one of `addresses` with one of `topics`. */
export function promisesLogs(logsBloom: Hex | null, addresses: Hex[], topics: Hex[]): boolean {
  const bloom = logsBloom && logsBloom !== "0x" ? BigInt(logsBloom) : 0n;
  if (bloom === 0n || bloom.toString(2).replaceAll("0", "").length > MEANINGFUL_BITS) return false;
  return topics.some((topic) => contains(bloom, topic)) && addresses.some((address) => contains(bloom, address));
}
