import { accessSync, constants, existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Kysely, sql } from "kysely";
import { type Connection, engineOf, explained, withConnection } from "./connection.ts";
import { USE_A_BACKUP } from "./explain-failure.ts";
import { requireNeverUsed, requireNotLost } from "./file-history.ts";
import { formatOf, LATEST_FORMAT, requireWritable } from "./migrate.ts";
import type { Schema } from "./schema.ts";
import { type FollowedChannel, healthStore } from "./stores/health.ts";
import { type Stores, storesOn } from "./stores.ts";
import { requireRoom, requireSound } from "./trials.ts";

export interface Inspection {
  state: "new" | "older" | "current";
  /** Known only of a current one. */
  channels: FollowedChannel[];
}

/** The first format that has the settings, and so all that a relayer's bindings are read from. */
const WITH_SETTINGS = 3;

function requireRoomFor(path: string): void {
  const folder = dirname(resolve(path));
  // The ending makes it an error for this to be a file.
  if (existsSync(folder)) accessSync(`${folder}/.`, constants.W_OK);
  else requireRoomFor(folder);
}

async function requireRightToCreate({ db }: Connection): Promise<void> {
  const trial = await db.startTransaction().execute();
  await sql`create table trial (id integer)`.execute(trial).finally(() => trial.rollback().execute());
}

/** Refuses a database as `openDatabase` would, but changes nothing, and works beside a running Gavel. */
export async function inspectDatabase(url: string): Promise<Inspection> {
  if (engineOf(url) === "sqlite" && !existsSync(url)) {
    requireNotLost(url);
    await explained(url, () => requireRoomFor(url));
    return { state: "new", channels: [] };
  }
  return withConnection(url, async (connection) => {
    const format = await formatOf(connection);
    if (format === 0 && connection.engine === "sqlite") requireNeverUsed(url);
    await requireSound(connection, USE_A_BACKUP);
    await (format === 0 ? requireRightToCreate : requireWritable)(connection);
    if (format === LATEST_FORMAT || connection.engine === "sqlite") await requireRoom(connection);
    if (format < LATEST_FORMAT) return { state: format === 0 ? "new" : "older", channels: [] };
    return { state: "current", channels: await healthStore(connection.db as Kysely<Schema>).channels() };
  });
}

/** Reads DAOs or settings without opening the database for use. `null` if it is too new or too old to have them. */
export async function peek<Result>(url: string, read: (stores: Stores) => Promise<Result>): Promise<Result | null> {
  if (engineOf(url) === "sqlite" && !existsSync(url)) return null;
  return withConnection(url, async (connection) =>
    (await formatOf(connection)) < WITH_SETTINGS ? null : read(storesOn(connection.db as Kysely<Schema>)),
  );
}
