import { chainOfExplorer, describeChain, findChainId } from "../../chain/known-chains.ts";
import { Refusal } from "../../governance/refusal.ts";

/** `base:0x…` (ERC-3770), also in a Safe link, and `eip155:8453:0x…` (CAIP-10). */
const PREFIX = /((?:eip155:)?[\w-]{1,30}):( *)0x[\da-f]{40}/i;
/** `ethereum:0x…@8453` (ERC-681), whose prefix is only a scheme. */
const SUFFIX = /0x[\da-f]{40}@(\d+)/i;

/** Refuses an address that was copied for another chain: on this one, a multisig's address may be nobody's. */
export function checkNetwork(typed: string, chainId: number): void {
  const named = networkIn(typed);
  if (named === null || named === chainId) return;
  const here = describeChain(chainId).name;
  const there = typeof named === "number" ? describeChain(named).name : `"${named}"`;
  throw new Refusal(
    `That address is marked for ${there}, but this DAO is on ${here}, where its owner may not control it. ` +
      `Ask for the address on ${here}, and paste it alone.`,
  );
}

/** A chain's id, or a prefix that we do not know. */
function networkIn(text: string): number | string | null {
  const suffix = SUFFIX.exec(text)?.[1];
  if (suffix) return Number(suffix);
  const [, prefix, gap] = PREFIX.exec(text) ?? [];
  if (!prefix) return chainOfExplorer(text);
  // "Wallet: 0x…" is a label.
  return findChainId(prefix) ?? (gap ? null : prefix);
}
