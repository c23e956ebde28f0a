/*
 * A count divides and takes roots, so it works in parts of the smallest unit of weight. What it loses in the last of 60
 * decimals never reaches the 30th, so scores that are truly equal always compare as equal.
 */

export const FINE = 10n ** 60n;
const NOISE = 10n ** 30n;

/** Below zero if `one` is the smaller, and zero if they are level. */
export function compareFine(one: bigint, other: bigint): number {
  const gap = one - other;
  return gap > NOISE ? 1 : gap < -NOISE ? -1 : 0;
}

/** To the nearest of `scale` parts of a unit. */
export const fromFine = (value: bigint, scale: bigint) => (value * scale + FINE / 2n) / FINE;

export const sumOf = (values: Iterable<bigint>) => [...values].reduce((sum, value) => sum + value, 0n);

/** The square root, rounded down. A float is only the first guess. */
export function fineRoot(value: bigint): bigint {
  const square = value * FINE;
  if (square === 0n) return 0n;
  const better = (root: bigint) => (root + square / root) >> 1n;
  let root = better(BigInt(Math.ceil(Math.sqrt(Number(square)))));
  for (let next = better(root); next < root; next = better(root)) root = next;
  return root;
}
