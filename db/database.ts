import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Sqlite from "better-sqlite3";
import { type Dialect, Kysely, PostgresDialect, SqliteDialect } from "kysely";
import { migrate } from "./migrate.ts";
import type { Engine } from "./migrations/migration.ts";
import type { Schema } from "./schema.ts";
import { cursorStore } from "./stores/cursors.ts";
import { daoStore } from "./stores/daos.ts";
import { eventStore } from "./stores/events.ts";
import { followStore } from "./stores/follows.ts";
import { linkStore } from "./stores/links.ts";
import { outboxStore } from "./stores/outbox.ts";
import { postStore } from "./stores/posts.ts";
import { proposalStore } from "./stores/proposals.ts";
import { serverStore } from "./stores/servers.ts";
import { settingStore } from "./stores/settings.ts";
import { statusStore } from "./stores/statuses.ts";
import { walletStore } from "./stores/wallets.ts";

function storesOn(db: Kysely<Schema>) {
  return {
    cursors: cursorStore(db),
    daos: daoStore(db),
    events: eventStore(db),
    follows: followStore(db),
    links: linkStore(db),
    outbox: outboxStore(db),
    posts: postStore(db),
    proposals: proposalStore(db),
    servers: serverStore(db),
    settings: settingStore(db),
    statuses: statusStore(db),
    wallets: walletStore(db),
  };
}

export type Stores = ReturnType<typeof storesOn>;

export interface Database extends Stores {
  /** Use only the stores that `work` is given, and wait for nothing else: SQLite has a single connection. */
  transaction<Result>(work: (stores: Stores) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

function sqliteDialect(path: string): Dialect {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const database = new Sqlite(path);
  database.pragma("journal_mode = WAL");
  // A post is marked as attempted before it is sent. That mark has to outlive a power cut.
  database.pragma("synchronous = FULL");
  database.pragma("foreign_keys = ON");
  database.pragma("secure_delete = ON");
  return new SqliteDialect({ database });
}

async function postgresDialect(connectionString: string): Promise<Dialect> {
  const { Pool, TypeOverrides, types } = await import("pg");
  const parsers = new TypeOverrides();
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({ connectionString, types: parsers });
  // The pool drops an idle connection that breaks, and the next query opens another.
  pool.on("error", () => {});
  return new PostgresDialect({ pool });
}

/** Opens a SQLite file or a `postgres://` URL, and migrates it. */
export async function openDatabase(url: string): Promise<Database> {
  const engine: Engine = /^postgres(ql)?:\/\//.test(url) ? "postgres" : "sqlite";
  const db = new Kysely<Schema>({ dialect: engine === "sqlite" ? sqliteDialect(url) : await postgresDialect(url) });
  try {
    await migrate(db as Kysely<unknown>, engine);
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return {
    ...storesOn(db),
    transaction: (work) => db.transaction().execute((transaction) => work(storesOn(transaction))),
    close: () => db.destroy(),
  };
}
