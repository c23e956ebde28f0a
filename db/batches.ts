/** Far below both engines' limits on parameters, and few enough to be written in a few milliseconds. */
const ROWS = 250;

/** Splits rows or keys into groups that fit one statement. No rows give no groups. */
export function* batches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += ROWS) yield items.slice(start, start + ROWS);
}
