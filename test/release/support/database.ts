import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Client } from "pg";
import { ENGINE } from "../../support/database.ts";
import { queryOf } from "../../support/rows.ts";
import { pinned } from "./world.ts";

/** Fills a new database with what the release left in its own. */
export async function loadDatabase(pin: string, url: string): Promise<void> {
  if (ENGINE === "sqlite") return writeFileSync(url, gunzipSync(readFileSync(pinned(pin, "sqlite.db.gz"))));
  // Not from the pool, since a dump empties its connection's search path.
  const client = new Client(url);
  await client.connect();
  await client.query(readFileSync(pinned(pin, "postgres.sql"), "utf8")).finally(() => client.end());
}

/** Every row of every table. */
export async function readTables(url: string): Promise<Record<string, Record<string, unknown>[]>> {
  const query = (text: string) => queryOf({ env: { DATABASE_URL: url } }, text);
  const tables = await query(
    ENGINE === "sqlite"
      ? "select name from sqlite_master where type = 'table' and name not like 'sqlite_%'"
      : "select tablename as name from pg_tables where schemaname = current_schema()",
  );
  const entries = [];
  for (const { name } of tables) entries.push([name, await query(`select * from "${name}"`)]);
  return Object.fromEntries(entries);
}
