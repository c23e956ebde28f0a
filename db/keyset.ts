import { type RawBuilder, type SelectQueryBuilder, sql } from "kysely";

/** A row's place in a sorted list: its value for each sort key. */
export type Position = (string | number)[];

/** The rows after a position. */
export interface Slice {
  after: Position | null;
  limit: number;
}

/** Sorts by `keys` and takes a slice, at the same cost however deep into the list it lies. */
export function sliced<Tables, Table extends keyof Tables, Row>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  keys: RawBuilder<unknown>[],
  direction: "asc" | "desc",
  { after, limit }: Slice,
): SelectQueryBuilder<Tables, Table, Row> {
  const sorted = keys.reduce((soFar, key) => soFar.orderBy(key, direction), query).limit(limit);
  if (!after) return sorted;
  return sorted.where(
    sql<boolean>`(${sql.join(keys)}) ${sql.raw(direction === "asc" ? ">" : "<")} (${sql.join(after)})`,
  );
}
