import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Sqlite from "better-sqlite3";
import { type Dialect, Kysely, PostgresDialect, SqliteDialect } from "kysely";
import { advisoryLocks, type Locks, SOLE_PROCESS } from "./locks.ts";
import { migrate } from "./migrate.ts";
import type { Engine } from "./migrations/migration.ts";
import type { Schema } from "./schema.ts";
import { type Stores, storesOn } from "./stores.ts";

export interface Database extends Stores {
  locks: Locks;
  /** Use only the stores that `work` is given, and wait for nothing else: SQLite has a single connection. */
  transaction<Result>(work: (stores: Stores) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

interface Connection {
  dialect: Dialect;
  locks: Locks;
}

function connectSqlite(path: string): Connection {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const database = new Sqlite(path);
  database.pragma("journal_mode = WAL");
  // A post is marked as attempted before it is sent. That mark has to outlive a power cut.
  database.pragma("synchronous = FULL");
  database.pragma("foreign_keys = ON");
  database.pragma("secure_delete = ON");
  return { dialect: new SqliteDialect({ database }), locks: SOLE_PROCESS };
}

async function connectPostgres(connectionString: string): Promise<Connection> {
  const { Client, Pool, TypeOverrides, types } = await import("pg");
  const parsers = new TypeOverrides();
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({ connectionString, types: parsers });
  // The pool drops an idle connection that breaks, and the next query opens another.
  pool.on("error", () => {});
  const locks = advisoryLocks(() => new Client({ connectionString, query_timeout: 5000 }));
  return { dialect: new PostgresDialect({ pool }), locks };
}

/** Opens a SQLite file or a `postgres://` URL, and migrates it. */
export async function openDatabase(url: string): Promise<Database> {
  const engine: Engine = /^postgres(ql)?:\/\//.test(url) ? "postgres" : "sqlite";
  const { dialect, locks } = engine === "sqlite" ? connectSqlite(url) : await connectPostgres(url);
  const db = new Kysely<Schema>({ dialect });
  try {
    await migrate(db as Kysely<unknown>, engine);
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return {
    ...storesOn(db),
    transaction: (work) => db.transaction().execute((transaction) => work(storesOn(transaction))),
    locks,
    async close() {
      await locks.close();
      await db.destroy();
    },
  };
}
