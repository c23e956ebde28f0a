import { getAddress, isAddress } from "ethers";
import { Refusal } from "./refusal.ts";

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

/** Reads an address as typed or pasted, alone or in an explorer's link. */
export function readAddress(typed: string): Address {
  const [address, other] = typed.match(/(?<![0-9a-z])0x[0-9a-f]{40}(?![0-9a-z])/gi) ?? [];
  if (!address || other)
    throw new Refusal("That is not an address. Paste the whole of it: 0x and 40 letters and digits.");
  if (!isAddress(`0x${address.slice(2)}`)) {
    throw new Refusal("That address fails its checksum, so a character is probably wrong. Copy it again.");
  }
  return address.toLowerCase();
}
