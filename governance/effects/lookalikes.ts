import type { Address } from "../hex.ts";

/** The digits at the start and at the end that two addresses must share. By chance, one pair in 16 million does. */
const LIKENESSES = [
  [3, 3],
  [6, 2],
  [2, 6],
  [8, 0],
  [0, 8],
] as const;

/** Leading zeros are ground to save gas, and not to deceive. */
function looksOf(address: Address): string[] {
  return LIKENESSES.filter(([, end]) => end >= 3 || !address.startsWith("0x0000")).map(
    ([start, end]) => `${address.slice(2, 2 + start)} ${address.slice(42 - end)}`,
  );
}

/** Those of `addresses` that could be taken for a `known` one, or for each other. */
export function lookalikes(addresses: Address[], known: Iterable<Address>): { address: Address; like: Address }[] {
  const sorted = [...new Set(addresses)].sort();
  const familiar = new Set(known);
  const seen = new Map(sorted.flatMap(looksOf).map((look) => [look, new Set<Address>()]));
  for (const address of [...familiar, ...sorted]) for (const look of looksOf(address)) seen.get(look)?.add(address);

  return sorted.flatMap((address) => {
    const others = looksOf(address).flatMap((look) => seen.get(look)?.values().take(2).toArray() ?? []);
    // Of a pair, the newer is the suspect.
    const like = others.find((other) => other !== address && (familiar.has(other) || !familiar.has(address)));
    return like ? [{ address, like }] : [];
  });
}
