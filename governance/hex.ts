import { getAddress } from "ethers";

/** Bytes as `0x` and lower-case hex digits. */
export type Hex = string;

/** An address in lower case, so that two of them compare with `===`. */
export type Address = string;

export const ZERO_ADDRESS: Address = `0x${"0".repeat(40)}`;

/** An address in the mixed case that wallets show. Anything else, such as a hash, is kept. */
export function checksummed(text: string): string {
  return /^0x[\da-f]{40}$/.test(text) ? getAddress(text) : text;
}

/** `0x12aB…34cD`: enough to recognise an address, never enough to check one. */
export function shortAddress(address: Address): string {
  const whole = checksummed(address);
  return `${whole.slice(0, 6)}…${whole.slice(-4)}`;
}
