import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import Sqlite from "better-sqlite3";

const DAMAGE = /^SQLITE_(CORRUPT|NOTADB)/;

function scan(path: string): boolean {
  let database: Sqlite.Database | undefined;
  try {
    database = new Sqlite(path, { readonly: true, fileMustExist: true });
    // Each page is read once, so a cache would only take memory.
    database.pragma("cache_size = 50");
    return database.pragma("quick_check(1)", { simple: true }) === "ok";
  } catch (error) {
    if (error instanceof Sqlite.SqliteError && DAMAGE.test(error.code)) return false;
    throw error;
  } finally {
    database?.close();
  }
}

/**
 * Whether every page of a SQLite file is in order. It is read in a thread, since a large one takes seconds, and on a
 * connection of its own, since Gavel's may have a sound copy of a damaged page in memory.
 */
export async function scanFile(path: string): Promise<boolean> {
  const worker = new Worker(new URL(import.meta.url), { workerData: { fileToScan: path }, execArgv: [] });
  const [sound] = await once(worker, "message");
  return sound === true;
}

if (workerData?.fileToScan) parentPort?.postMessage(scan(workerData.fileToScan));
