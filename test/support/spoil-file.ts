import { execFileSync } from "node:child_process";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import Sqlite from "better-sqlite3";

const PAGE_BYTES = 4096;

/** Moves all that a SQLite database holds into its file, and gives the place of a table's first page there. */
export function pageOf(path, table) {
  const database = new Sqlite(path);
  try {
    database.pragma("wal_checkpoint(truncate)");
    const { rootpage } = database.prepare("select rootpage from sqlite_schema where name = ?").get(table);
    return (rootpage - 1) * PAGE_BYTES;
  } finally {
    database.close();
  }
}

/** Overwrites a page with zeros. Returns the way to put it back. */
export function zeroPage(path, offset) {
  const before = Buffer.alloc(PAGE_BYTES);
  function swap(bytes, into) {
    const file = openSync(path, "r+");
    readSync(file, into, 0, PAGE_BYTES, offset);
    writeSync(file, bytes, 0, PAGE_BYTES, offset);
    closeSync(file);
  }
  swap(Buffer.alloc(PAGE_BYTES), before);
  return () => swap(before, Buffer.alloc(PAGE_BYTES));
}

/** Has the kernel refuse a process every write past this many bytes of a file. */
export function limitFileSize(pid, bytes) {
  execFileSync("prlimit", [`--pid=${pid}`, `--fsize=${bytes}:`]);
}
