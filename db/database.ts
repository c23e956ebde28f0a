import { type Kysely, sql } from "kysely";
import { backUp, datedName } from "./backup.ts";
import { classifyPostgres, classifySqlite } from "./classify-failure.ts";
import { trackCondition } from "./condition.ts";
import { type Connection, connect, engineOf, explained, withConnection } from "./connection.ts";
import { USE_A_BACKUP } from "./explain-failure.ts";
import type { DatabaseFault } from "./fault.ts";
import { markUsed, requireNeverUsed, requireNotLost } from "./file-history.ts";
import { advisoryLocks, type Locks, SOLE_PROCESS } from "./locks.ts";
import { alone, formatOf, LATEST_FORMAT, migrate, requireWritable } from "./migrate.ts";
import { transactionsInTurn } from "./postgres.ts";
import type { Schema } from "./schema.ts";
import { makePrivateFile } from "./sqlite.ts";
import { type Stores, storesOn } from "./stores.ts";
import { requireSound, tryWriting } from "./trials.ts";
import { watchFile } from "./watch-file.ts";
import type { Guard } from "./watched-dialect.ts";

export { isDatabaseFault } from "./fault.ts";

export const DEFAULT_DATABASE = "data/gavel.db";

export interface Database extends Stores {
  locks: Locks;
  /** Use only the stores that `work` is given, and wait for nothing else: transactions run one at a time. */
  transaction<Result>(work: (stores: Stores) => Promise<Result>): Promise<Result>;
  /** What is wrong with the database just now. It asks nothing, and clears by itself once all is well. */
  fault(): DatabaseFault | null;
  /** The same in words that are safe to show, with the next step. */
  problem(): string | null;
  /** `listener` is called as each query begins, in the async context of whoever made it. */
  onQuery(listener: () => void): void;
  close(): Promise<void>;
}

type OnBackup = (file: string) => void;

function upgrade(connection: Connection, url: string, onBackup: OnBackup): Promise<void> {
  return alone(connection, async (within) => {
    const format = await formatOf(within);
    if (format === 0 && connection.engine === "sqlite") requireNeverUsed(url);
    await requireSound(within, USE_A_BACKUP);
    if (format > 0) await requireWritable(within);
    if (format > 0 && format < LATEST_FORMAT) {
      const file = datedName(connection.engine === "sqlite" ? url : DEFAULT_DATABASE, `format-${format}`);
      await backUp(url, file);
      onBackup(file);
    }
    await migrate(within, format);
  });
}

async function connectUpgraded(url: string, onBackup: OnBackup, guard: Guard): Promise<Connection> {
  if (engineOf(url) === "postgres") {
    await withConnection(url, (connection) => upgrade(connection, url, onBackup));
    return connect(url, { guard });
  }
  requireNotLost(url);
  makePrivateFile(url);
  const connection = connect(url, { guard });
  try {
    await upgrade(connection, url, onBackup);
    // Only now, since this writes to the file, and one that is refused must stay as it was.
    await sql`pragma journal_mode = WAL`.execute(connection.db);
    markUsed(url);
    return connection;
  } catch (error) {
    await connection.db.destroy();
    throw error;
  }
}

/** Opens a SQLite file or a `postgres://` URL. One in an older format is backed up, then migrated. */
export async function openDatabase(url: string, onBackup: OnBackup = () => {}): Promise<Database> {
  const condition = trackCondition(engineOf(url) === "sqlite" ? classifySqlite : classifyPostgres);
  const listeners: (() => void)[] = [];
  const guard: Guard = (step, query) => {
    for (const listener of listeners) listener();
    return condition.guard(step, query);
  };
  const { engine, ...connection } = await explained(url, () => connectUpgraded(url, onBackup, guard));
  const db = connection.db as Kysely<Schema>;
  const locks = engine === "postgres" ? advisoryLocks(url, condition.guard) : SOLE_PROCESS;
  const inTurn = engine === "postgres" ? transactionsInTurn(db) : null;
  const file = engine === "sqlite" && url !== ":memory:" ? watchFile(url) : null;
  condition.start({
    look: (met) => file?.look(met === "damaged") ?? null,
    async trial(code, failed) {
      // A page that was read while it was damaged may still be in memory.
      if (file && code === "damaged") await sql`pragma shrink_memory`.execute(db);
      if (failed) await db.executeQuery(failed);
      await tryWriting(db);
    },
  });
  return {
    ...storesOn(db),
    transaction(work) {
      const onStores = (transaction: Kysely<Schema>) => work(storesOn(transaction));
      return inTurn ? inTurn(onStores) : db.transaction().execute(onStores);
    },
    locks,
    onQuery: (listener) => void listeners.push(listener),
    fault: condition.fault,
    problem: () => condition.fault()?.message ?? null,
    async close() {
      condition.stop();
      await file?.close();
      await locks.close();
      await db.destroy();
    },
  };
}
