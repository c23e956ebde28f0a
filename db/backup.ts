import { existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { sql } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import { type Connection, claimDatabase, engineOf, explained, withConnection } from "./connection.ts";
import { copyDatabase } from "./copy-database.ts";
import { USE_A_BACKUP } from "./explain-failure.ts";
import { markUsed, requireNeverUsed } from "./file-history.ts";
import { formatOf } from "./migrate.ts";
import { lockFileOf, makePrivateFile } from "./sqlite.ts";
import { requireSound } from "./trials.ts";

/** A new name beside a file, for a copy of it: `gavel.db.replaced-20260131T120000123Z`. */
export function datedName(path: string, reason: string): string {
  return `${path}.${reason}-${new Date().toISOString().replace(/[-:.]/g, "")}`;
}

async function requireData(connection: Connection): Promise<void> {
  if ((await formatOf(connection)) > 0) return;
  if (connection.engine === "sqlite") requireNeverUsed(connection.name);
  throw new Refusal(`${connection.name} is empty: Gavel has never run on it. Check that it is the one you mean.`);
}

/** The copy gets its name only once it is whole, and after `makeWay`. */
async function writeCopy(source: Connection, file: string, makeWay = () => {}): Promise<void> {
  const partial = datedName(file, "partial");
  await explained(file, async () => {
    makePrivateFile(partial);
    try {
      if (source.engine === "sqlite") await sql`vacuum into ${partial}`.execute(source.db);
      else await withConnection(partial, (target) => copyDatabase(source, target));
      makeWay();
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

/** Writes a database of either engine to a new SQLite file. Gavel can go on running meanwhile. */
export async function backUp(url: string, file: string): Promise<void> {
  if (file.includes("://")) throw new Refusal("A backup is a file. Give its path, like backups/gavel.db.");
  if (existsSync(file)) throw new Refusal(`${file} exists already, and a backup replaces nothing. Give a new name.`);
  await withConnection(url, async (source) => {
    await requireData(source);
    // First, because a copy that fails does not say which of its two files was at fault.
    await requireSound(source, `No backup was made of it, so keep your earlier ones. ${USE_A_BACKUP}`);
    await writeCopy(source, file);
  });
}

async function replaceFile(source: Connection, given: string): Promise<string | null> {
  const release = await claimDatabase(given, { evenIfLost: true });
  try {
    const path = realpathSync(given);
    const holdsData = (file: string) => existsSync(file) && statSync(file).size > 0;
    const kept = holdsData(path) || holdsData(`${path}-wal`) ? datedName(path, "replaced") : null;
    await writeCopy(source, path, () => {
      // A crash leaves the newest changes in the -wal file, and SQLite would apply them to whatever has this name.
      for (const ending of ["", "-wal", "-shm"]) {
        if (kept && existsSync(path + ending)) renameSync(path + ending, kept + ending);
      }
    });
    markUsed(path);
    return kept;
  } finally {
    release();
  }
}

/**
 * Fills the database at `url` from a backup, or from the SQLite file of a Gavel that has stopped. PostgreSQL has to be
 * empty. A SQLite file that is in the way is kept, under the name that is returned.
 */
export async function restore(file: string, url: string): Promise<string | null> {
  if (file.includes("://")) throw new Refusal("Give the path of a backup. DATABASE_URL says where it goes.");
  return withConnection(file, async (source) => {
    await requireData(source);
    await requireSound(source, "Use another backup. Nothing was changed.");
    // What a running Gavel did after the copy would be done again from the copy.
    if (existsSync(lockFileOf(file))) (await claimDatabase(file))();
    if (engineOf(url) === "sqlite") return replaceFile(source, url);
    await withConnection(url, (target) => copyDatabase(source, target));
    return null;
  });
}
