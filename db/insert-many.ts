import { setImmediate } from "node:timers/promises";
import type { CompiledQuery, Insertable, Kysely } from "kysely";
import type { Schema } from "./schema.ts";

/** Rows to a statement. The sizes are few, so that each is compiled once, by Kysely and by SQLite. */
const SIZES = [256, 32, 4, 1];

/** By the adapter, which is what a database's transactions have in common. */
const compiled = new WeakMap<object, Map<string, CompiledQuery>>();

/**
 * Inserts rows that all have the same columns, none of them `undefined`, and passes over those that conflict. Building
 * the statement for each batch would take Kysely half as long as SQLite takes to run it.
 */
export async function insertMany<Table extends keyof Schema>(
  db: Kysely<Schema>,
  table: Table,
  rows: Insertable<Schema[Table]>[],
): Promise<void> {
  const { adapter } = db.getExecutor();
  const known = compiled.get(adapter) ?? new Map<string, CompiledQuery>();
  compiled.set(adapter, known);
  const columns = Object.keys(rows[0] ?? {}) as (keyof (typeof rows)[number])[];
  let done = 0;
  for (const size of SIZES) {
    const key = `${table} ${size} ${columns.join()}`;
    for (; rows.length - done >= size; done += size) {
      const batch = rows.slice(done, done + size);
      const query =
        known.get(key) ??
        db
          .insertInto(table)
          .values(batch)
          .onConflict((conflict) => conflict.doNothing())
          .compile();
      known.set(key, query);
      const parameters: unknown[] = [];
      for (const row of batch) for (const column of columns) parameters.push(row[column]);
      // SQLite never waits, so a page of logs would otherwise keep Discord from being answered until it is all in.
      if (size === SIZES[0]) await setImmediate();
      await db.executeQuery({ ...query, parameters });
    }
  }
}
