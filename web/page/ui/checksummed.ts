import { getAddress } from "ethers";
import { shortAddress } from "../../../governance/hex.ts";

/** An address in the mixed case that wallets and Discord's replies show. Anything else, such as a hash, is kept. */
export function checksummed(text: string): string {
  return /^0x[\da-f]{40}$/.test(text) ? getAddress(text) : text;
}

export const shortChecksummed = (text: string) => shortAddress(checksummed(text));
