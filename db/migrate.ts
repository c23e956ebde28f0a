import { sql } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import type { Connection } from "./connection.ts";
import { MIGRATIONS } from "./migrations/all.ts";
import { takeTurn } from "./postgres.ts";

export const LATEST_FORMAT = MIGRATIONS.length;

/** In the order in which they were made, so that each comes after those it refers to. */
export async function tablesOf({ db, engine }: Connection): Promise<string[]> {
  const names =
    engine === "sqlite"
      ? sql<{ name: string }>`
          select name from sqlite_schema where type = 'table' and name not like 'sqlite_%' order by rowid`
      : sql<{ name: string }>`
          select relname as name from pg_class
          where relkind = 'r' and relnamespace = to_regnamespace(quote_ident(current_schema())) order by oid`;
  return (await names.execute(db)).rows.map(({ name }) => name);
}

/** How many migrations a database has had. Refuses one that is a newer release's or another program's. */
export async function formatOf(connection: Connection): Promise<number> {
  const { db, name } = connection;
  const tables = await tablesOf(connection);
  if (tables.length === 0) return 0;
  if (!["migrations", "daos"].every((table) => tables.includes(table))) {
    throw new Refusal(`${name} has another program's tables in it. Gavel needs one of its own. Nothing was changed.`);
  }
  const { rows } = await sql`select version from migrations`.execute(db);
  if (rows.length <= LATEST_FORMAT) return rows.length;
  throw new Refusal(
    `${name} has format ${rows.length}, from a newer release; this one reads up to ${LATEST_FORMAT}. ` +
      "Upgrade Gavel, or restore a backup made before the upgrade. Nothing was changed.",
  );
}

/** Fails if the database can only be read, which nothing else would show until the first event. */
export async function requireWritable({ db }: Connection): Promise<void> {
  await sql`delete from migrations where version < 0`.execute(db);
}

/** Runs `work` in a transaction that no other Gavel's overlaps, as when several start at once. */
export function alone<Result>(connection: Connection, work: (within: Connection) => Promise<Result>): Promise<Result> {
  return connection.db.transaction().execute(async (db) => {
    if (connection.engine === "postgres") await takeTurn(db);
    return work({ ...connection, db });
  });
}

/** Takes a database from one format to another. Call it within `alone`, so that it happens wholly or not at all. */
export async function migrate({ db, engine }: Connection, from: number, to = LATEST_FORMAT): Promise<void> {
  if (from === 0) await sql`create table migrations (version integer primary key)`.execute(db);
  for (const [index, migration] of MIGRATIONS.slice(from, to).entries()) {
    await migration(db, engine);
    await sql`insert into migrations (version) values (${from + index + 1})`.execute(db);
  }
}
