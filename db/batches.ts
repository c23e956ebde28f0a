/** Small enough that the widest table stays under both engines' limits on parameters. */
const ROWS = 1000;

/** Splits rows or keys into groups that fit one statement. No rows give no groups. */
export function* batches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += ROWS) yield items.slice(start, start + ROWS);
}
