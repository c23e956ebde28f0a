import { closeSync, existsSync, mkdirSync, openSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import Sqlite from "better-sqlite3";
import type { Dialect, SqliteDatabase } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import { ThreadSharingDialect } from "./share-thread.ts";

/** In characters: room for every query that Gavel repeats, in a few megabytes of compiled statements. */
const SQL_KEPT = 200_000;

/** Makes a file if there is none. Only its owner may read it, and SQLite's own files beside it take after it. */
export function makePrivateFile(path: string): void {
  if (path === ":memory:" || (existsSync(path) && statSync(path).isFile())) return;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  closeSync(openSync(path, "a", 0o600));
}

/**
 * Kysely compiles each query afresh. That is a third of the time that a vote takes to store, and each discarded
 * statement holds memory that the garbage collector cannot see.
 */
function keepingStatements(database: Sqlite.Database): SqliteDatabase {
  const kept = new Map<string, Sqlite.Statement>();
  let characters = 0;
  return {
    close: () => database.close(),
    get inTransaction() {
      return database.inTransaction;
    },
    prepare(text) {
      const known = kept.get(text);
      if (known) return known.busy ? database.prepare(text) : known;
      characters += text.length;
      if (characters > SQL_KEPT) {
        kept.clear();
        characters = text.length;
      }
      const statement = database.prepare(text);
      kept.set(text, statement);
      return statement;
    },
  };
}

/** Opening changes nothing in the file. */
export function sqliteDialect(path: string): Dialect {
  const database = new Sqlite(path, { fileMustExist: true });
  try {
    // A post is marked as attempted before it is sent. That mark has to outlive a power cut.
    database.pragma("synchronous = FULL");
    database.pragma("foreign_keys = ON");
    database.pragma("secure_delete = ON");
    // Otherwise each insert of many rows copies the pages that it touches to a temporary file.
    database.pragma("temp_store = MEMORY");
    // In KiB, and half the default. It holds about what one page of history writes; the system caches the rest.
    database.pragma("cache_size = -8000");
    // A page of history touches more of the index by voter than the default 1,000 pages, so each would be written twice.
    database.pragma("wal_autocheckpoint = 8000");
  } catch (error) {
    database.close();
    throw error;
  }
  return new ThreadSharingDialect({ database: keepingStatements(database) });
}

/** Where SQLite keeps its own files: beside the one that a link leads to, even if that is gone. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  try {
    return resolve(dirname(path), readlinkSync(path));
  } catch {
    return resolve(path);
  }
}

export function lockFileOf(path: string): string {
  return `${realPathOf(path)}.lock`;
}

/**
 * Keeps every other Gavel off a file until the result is called. The lock is on a file beside it, so readers still get
 * in, and it is the operating system's, so it ends with the process however that dies.
 */
export function lockSqlite(path: string): () => void {
  const lock = new Sqlite(lockFileOf(path), { timeout: 0 });
  try {
    lock.pragma("journal_mode = MEMORY");
    lock.exec("begin exclusive");
  } catch (error) {
    lock.close();
    if (!(error instanceof Sqlite.SqliteError && error.code === "SQLITE_BUSY")) throw error;
    throw new Refusal(
      `Another Gavel is running on ${path}. Stop it first. Several can share a database only on PostgreSQL.`,
    );
  }
  return () => void lock.close();
}
