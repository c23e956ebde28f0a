import { type Kysely, sql } from "kysely";
import { backUp, datedName } from "./backup.ts";
import { type Connection, connect, engineOf, explained, withConnection } from "./connection.ts";
import { advisoryLocks, type Locks, SOLE_PROCESS } from "./locks.ts";
import { alone, formatOf, LATEST_FORMAT, migrate, requireWritable } from "./migrate.ts";
import { transactionsInTurn } from "./postgres.ts";
import type { Schema } from "./schema.ts";
import { makePrivateFile } from "./sqlite.ts";
import { type Stores, storesOn } from "./stores.ts";

export const DEFAULT_DATABASE = "data/gavel.db";

export interface Database extends Stores {
  locks: Locks;
  /** Use only the stores that `work` is given, and wait for nothing else: transactions run one at a time. */
  transaction<Result>(work: (stores: Stores) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

type OnBackup = (file: string) => void;

function upgrade(connection: Connection, url: string, onBackup: OnBackup): Promise<void> {
  return alone(connection, async (within) => {
    const format = await formatOf(within);
    if (format > 0) await requireWritable(within);
    if (format > 0 && format < LATEST_FORMAT) {
      const file = datedName(connection.engine === "sqlite" ? url : DEFAULT_DATABASE, `format-${format}`);
      await backUp(url, file);
      onBackup(file);
    }
    await migrate(within, format);
  });
}

async function connectUpgraded(url: string, onBackup: OnBackup): Promise<Connection> {
  if (engineOf(url) === "postgres") {
    await withConnection(url, (connection) => upgrade(connection, url, onBackup));
    return connect(url);
  }
  makePrivateFile(url);
  const connection = connect(url);
  try {
    await upgrade(connection, url, onBackup);
    // Only now, since this writes to the file, and one that is refused must stay as it was.
    await sql`pragma journal_mode = WAL`.execute(connection.db);
    return connection;
  } catch (error) {
    await connection.db.destroy();
    throw error;
  }
}

/** Opens a SQLite file or a `postgres://` URL. One in an older format is backed up, then migrated. */
export async function openDatabase(url: string, onBackup: OnBackup = () => {}): Promise<Database> {
  const { engine, ...connection } = await explained(url, () => connectUpgraded(url, onBackup));
  const db = connection.db as Kysely<Schema>;
  const locks = engine === "postgres" ? advisoryLocks(url) : SOLE_PROCESS;
  const inTurn = engine === "postgres" ? transactionsInTurn(db) : null;
  return {
    ...storesOn(db),
    transaction(work) {
      const onStores = (transaction: Kysely<Schema>) => work(storesOn(transaction));
      return inTurn ? inTurn(onStores) : db.transaction().execute(onStores);
    },
    locks,
    async close() {
      await locks.close();
      await db.destroy();
    },
  };
}
