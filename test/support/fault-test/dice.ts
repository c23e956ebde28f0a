import { createHash } from "node:crypto";

/** The same seed gives the same series. */
export function dice(seed) {
  let rolls = 0;
  const below = (limit) => createHash("sha256").update(`${seed}:${rolls++}`).digest().readUInt32BE() % limit;
  return { below, pick: (items) => items[below(items.length)] };
}
