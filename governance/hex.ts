/** Bytes as `0x` and lower-case hex digits. */
export type Hex = string;

/** An address in lower case, so that two of them compare with `===`. */
export type Address = string;

export const ZERO_ADDRESS: Address = `0x${"0".repeat(40)}`;

/** `0x12ab…34cd`: enough to recognise an address, never enough to check one. */
export function shortAddress(address: Address): string {
  return `${address.slice(0, 6)}…${address.slice(-4)}`;
}
