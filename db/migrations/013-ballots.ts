import { sql } from "kysely";
import type { Migration } from "./migration.ts";

/** Which source follows each DAO, and the ballot of a proposal that has one of its own. */
export const ballotColumns: Migration = async (db) => {
  await db.schema
    .alterTable("daos")
    .addColumn("source", "text", (column) => column.notNull().defaultTo("governor"))
    .execute();
  await db.schema.alterTable("daos").addColumn("identity", "text").execute();
  await db.schema.alterTable("proposals").addColumn("ballot", "text").execute();

  // A module's proposal was stored with no actions. Marking it stale has its card drawn again, without its buttons.
  const ballot = '{"type":"unsupported","options":[],"quorumCounts":null,"takesReason":false,"cause":"module"}';
  await sql`update proposals set ballot = ${ballot}, stale = coalesce(stale, 'live')
    where actions = '[]' and dao_id in (select id from daos where profile like '%use a voting module%')`.execute(db);
};
