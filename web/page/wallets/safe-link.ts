import { checksummed } from "../../../governance/hex.ts";
import type { WalletChain } from "../../../governance/signing/signing.ts";
import { SAFE_APP_ORIGIN } from "../../server/safe-origin.ts";

/** What Safe's app calls a chain in its addresses. Its transaction service has `pol` for Polygon, but the app does not. */
const SHORT_NAMES = new Map([
  [1, "eth"],
  [10, "oeth"],
  [56, "bnb"],
  [100, "gno"],
  [130, "unichain"],
  [137, "matic"],
  [324, "zksync"],
  [8453, "base"],
  [42161, "arb1"],
  [42220, "celo"],
  [43114, "avax"],
  [59144, "linea"],
  [84532, "basesep"],
  [534352, "scr"],
  [11155111, "sep"],
]);

const PREFIXED = /(?:^|safe=)(?:([a-z\d-]+)(?::|%3a))?(0x[\da-f]{40})(?:$|&)/;
const list = new Intl.ListFormat("en", { type: "disjunction" });

export function hasShortName(chain: WalletChain | undefined): boolean {
  return chain !== undefined && SHORT_NAMES.has(chain.id);
}

/**
 * Where Safe's app opens `appUrl` in a Safe, given its address, with or without a short name, or a link to it.
 * `chosen` is its chain unless the text names another of `chains`.
 */
export function safeLink(
  typed: string,
  { chains, chosen }: { chains: WalletChain[]; chosen: WalletChain | undefined },
  appUrl: string,
): { href: string } | { problem: string } {
  const [, prefix, address] = PREFIXED.exec(typed.replace(/[\s\p{Cf}]/gu, "").toLowerCase()) ?? [];
  if (!address) return { problem: "An address is 0x and 40 more characters. Copy it from Safe, and paste all of it." };
  const shortName = prefix ?? (chosen && SHORT_NAMES.get(chosen.id));
  if (!shortName) return { problem: "Paste the address as Safe shows it, with the network's short name in front." };
  const [chainId] = [...SHORT_NAMES].find(([, name]) => name === shortName) ?? [];
  if (chainId && chains.length > 0 && !chains.some(({ id }) => id === chainId)) {
    return { problem: `That Safe is on another network. Use one on ${list.format(chains.map(({ name }) => name))}.` };
  }
  const safe = `${shortName}:${checksummed(address)}`;
  return { href: `${SAFE_APP_ORIGIN}/apps/open?safe=${safe}&appUrl=${encodeURIComponent(appUrl)}` };
}
