import { randomBytes, randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { type Kysely, sql } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import { classifySqlite } from "./classify-failure.ts";
import type { Connection } from "./connection.ts";

/** A nearly full disk still takes a small write. */
const TRIAL_BYTES = 256 * 1024;

/** Random, since PostgreSQL compresses. */
const filler = () => randomBytes(TRIAL_BYTES / 2).toString("hex");

/** Writes a large row and deletes it again. */
export async function tryWriting<Tables>(db: Kysely<Tables>): Promise<void> {
  await sql`insert into settings (name, value) values ('trial', ${filler()})
    on conflict (name) do update set value = excluded.value`.execute(db);
  await sql`delete from settings where name = 'trial'`.execute(db);
}

/** Fails if there is no room for a database to grow. It leaves the database as it is. */
export async function requireRoom({ db, engine, name }: Connection): Promise<void> {
  if (engine === "postgres") {
    const trial = await db.startTransaction().execute();
    return tryWriting(trial).finally(() => trial.rollback().execute());
  }
  const beside = `${name}.trial-${randomUUID()}`;
  try {
    writeFileSync(beside, filler(), { mode: 0o600, flush: true });
  } finally {
    rmSync(beside, { force: true });
  }
}

/** Reads every page of a SQLite file, and refuses it with `remedy` if one is damaged. */
export async function requireSound({ db, engine, name }: Connection, remedy: string): Promise<void> {
  if (engine !== "sqlite") return;
  try {
    const { rows } = await sql<{ quick_check: string }>`pragma quick_check(1)`.execute(db);
    if (rows[0]?.quick_check === "ok") return;
  } catch (error) {
    if (classifySqlite(error) !== "damaged") throw error;
  }
  throw new Refusal(`${name} is damaged. ${remedy}`);
}
