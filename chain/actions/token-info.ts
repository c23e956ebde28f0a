import type { Address } from "../../governance/hex.ts";
import { cut, oneLine } from "../../governance/text/cut.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";

const MAX_SYMBOL = 20;
const MAX_DECIMALS = 77n;
const NFT_INTERFACES = [
  ["erc721", "0x80ac58cd"],
  ["erc1155", "0xd9b67a26"],
] as const;

export interface TokenInfo {
  address: Address;
  standard: "erc20" | "erc721" | "erc1155";
  /** Hostile text, short and on one line. Empty if the token has none. */
  symbol: string;
  /** 0 for an NFT. */
  decimals: number;
}

/** What a token says of itself. `null` if nothing there answers like a token. */
export async function tokenInfo(chain: Chain, address: Address): Promise<TokenInfo | null> {
  const token = readerOf(chain, address);
  const [decimals, name] = await Promise.all([token.uint("decimals()"), token.text("symbol()")]);
  const known = { address: address.toLowerCase(), symbol: cut(oneLine(name ?? ""), MAX_SYMBOL) };
  // Some NFTs have a `decimals()` that returns 0.
  for (const [standard, interfaceId] of decimals ? [] : NFT_INTERFACES) {
    if ((await token.uint("supportsInterface(bytes4)", interfaceId)) === 1n) return { ...known, standard, decimals: 0 };
  }
  if (decimals === null || decimals > MAX_DECIMALS) return null;
  return { ...known, standard: "erc20", decimals: Number(decimals) };
}
