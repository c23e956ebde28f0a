import { inParts } from "../governance/in-parts.ts";

/** Far below both engines' limits on parameters, and few enough to be written in a few milliseconds. */
const ROWS = 250;

/** Splits rows or keys into groups that fit one statement. No rows give no groups. */
export function batches<Item>(items: readonly Item[]): Item[][] {
  return inParts(items, ROWS);
}
