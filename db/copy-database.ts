import { type Kysely, sql } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import type { Connection } from "./connection.ts";
import { alone, formatOf, migrate, tablesOf } from "./migrate.ts";

const PAGE_ROWS = 500;

type Row = Record<string, unknown>;
type AnyTables = Kysely<Record<string, Row>>;

async function* pagesOf({ db, engine }: Connection, table: string): AsyncIterable<Row[]> {
  if (engine === "sqlite") {
    let page: Row[] = [];
    for await (const row of (db as AnyTables).selectFrom(table).selectAll().stream()) {
      if (page.push(row) < PAGE_ROWS) continue;
      yield page;
      page = [];
    }
    if (page.length > 0) yield page;
    return;
  }
  await sql`declare copying cursor for select * from ${sql.table(table)}`.execute(db);
  for (;;) {
    const { rows } = await sql<Row>`fetch ${sql.lit(PAGE_ROWS)} from copying`.execute(db);
    if (rows.length === 0) break;
    yield rows;
  }
  await sql`close copying`.execute(db);
}

/** An id is never used twice, even that of a row that has been deleted. */
async function copyCounters(from: Connection, to: Connection): Promise<void> {
  const counters =
    from.engine === "sqlite"
      ? sql<{ name: string; seq: number }>`select name, seq from sqlite_sequence where seq > 0`
      : sql<{ name: string; seq: number }>`
          select regexp_replace(sequencename, '_id_seq$', '') as name, last_value as seq from pg_sequences
          where schemaname = current_schema() and last_value is not null`;
  for (const { name, seq } of (await counters.execute(from.db)).rows) {
    if (to.engine === "postgres") {
      await sql`select setval(pg_get_serial_sequence(${name}, 'id'), ${seq})`.execute(to.db);
      continue;
    }
    await sql`delete from sqlite_sequence where name = ${name}`.execute(to.db);
    await sql`insert into sqlite_sequence values (${name}, ${BigInt(seq)})`.execute(to.db);
  }
}

async function copyInto(from: Connection, to: Connection): Promise<void> {
  if ((await tablesOf(to)).length > 0) {
    throw new Refusal(`${to.name} is not empty. Make a new one, and name that in DATABASE_URL. Nothing was changed.`);
  }
  await migrate(to, 0, await formatOf(from));
  for (const table of await tablesOf(to)) {
    if (table === "migrations") continue;
    for await (const page of pagesOf(from, table)) await (to.db as AnyTables).insertInto(table).values(page).execute();
  }
  await copyCounters(from, to);
}

/** Copies a database, as it was at one moment and in the format it has, into an empty one of either engine. */
export function copyDatabase(from: Connection, to: Connection): Promise<void> {
  const reading = from.db.transaction();
  return (from.engine === "postgres" ? reading.setIsolationLevel("repeatable read") : reading).execute((snapshot) =>
    alone(to, (within) => copyInto({ ...from, db: snapshot }, within)),
  );
}
