import { type Kysely, sql } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import { MIGRATIONS } from "./migrations/all.ts";
import type { Engine } from "./migrations/migration.ts";

/** Brings a database to the latest format, wholly or not at all. */
export async function migrate(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    await sql`create table if not exists migrations (version integer primary key)`.execute(transaction);
    const { rows } = await sql<{ version: number }>`select version from migrations`.execute(transaction);
    if (rows.length > MIGRATIONS.length) {
      throw new Refusal(
        `The database has format ${rows.length}, from a newer release; this one reads up to ${MIGRATIONS.length}. ` +
          "Upgrade Gavel, or restore a backup made before the upgrade. Nothing was changed.",
      );
    }
    for (const [index, migration] of MIGRATIONS.entries()) {
      if (index < rows.length) continue;
      await migration(transaction, engine);
      await sql`insert into migrations (version) values (${index + 1})`.execute(transaction);
    }
  });
}
