import { backUp, restore } from "../db/backup.ts";
import { readDatabaseUrl } from "./config.ts";
import type { Environment } from "./environment.ts";

/** `gavel backup`. */
export async function runBackup(file: string, env: Environment): Promise<void> {
  await backUp(readDatabaseUrl(env), file);
  console.log(`Backed up to ${file}. It says who owns which wallet, so keep it private.`);
}

/** `gavel restore`. */
export async function runRestore(file: string, env: Environment): Promise<void> {
  const kept = await restore(file, readDatabaseUrl(env));
  console.log(`Restored from ${file}.${kept ? ` The database that was there is now ${kept}.` : ""} Start Gavel.`);
}
