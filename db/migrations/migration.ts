import type { ColumnDefinitionBuilder, CreateTableBuilder, Kysely } from "kysely";

export type Engine = "sqlite" | "postgres";

/** One step of the database format. It sees no schema types, because those describe only the latest format. */
export type Migration = (db: Kysely<unknown>, engine: Engine) => Promise<void>;

/** Starts a table whose first column is an `id` that counts up and is never reused. */
export function numberedTable(db: Kysely<unknown>, engine: Engine, name: string): CreateTableBuilder<string, string> {
  const table = db.schema.createTable(name);
  return engine === "sqlite"
    ? table.addColumn("id", "integer", (column) => column.primaryKey().autoIncrement())
    : table.addColumn("id", "bigserial", (column) => column.primaryKey());
}

export const key = (column: ColumnDefinitionBuilder) => column.primaryKey();
export const required = (column: ColumnDefinitionBuilder) => column.notNull();
export const zero = (column: ColumnDefinitionBuilder) => column.notNull().defaultTo(0);

export async function addIndexes(db: Kysely<unknown>, table: string, indexes: Record<string, string[]>): Promise<void> {
  for (const [name, columns] of Object.entries(indexes)) {
    await db.schema.createIndex(`${table}_${name}`).on(table).columns(columns).execute();
  }
}
