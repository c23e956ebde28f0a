import { sql } from "kysely";
import { addIndexes, type Migration, required, zero } from "./migration.ts";

/** When a proposal is next simulated, whom it pays, and the names that its calls are read with. */
export const effectTables: Migration = async (db) => {
  const { schema } = db;
  const steps = [
    schema.alterTable("proposals").addColumn("insight_due", "bigint"),
    schema.alterTable("proposals").addColumn("outdated", "integer", zero),
    schema.alterTable("spendings").addColumn("payees", "text"),
    schema
      .createTable("sources")
      .addColumn("chain_id", "bigint", required)
      .addColumn("address", "text", required)
      .addColumn("source", "text")
      .addColumn("is_final", "integer", zero)
      .addColumn("checked_ms", "bigint", zero)
      .addColumn("wanted", "integer", zero)
      .addPrimaryKeyConstraint("sources_key", ["chain_id", "address"]),
    schema
      .createTable("signatures")
      .addColumn("dao_id", "bigint", required)
      .addColumn("selector", "text", required)
      .addColumn("signature", "text", required)
      .addColumn("added_ms", "bigint", required)
      .addPrimaryKeyConstraint("signatures_key", ["dao_id", "selector"]),
  ];
  for (const step of steps) await step.execute();
  await addIndexes(db, "proposals", { by_insight_due: ["insight_due", "dao_id"] });
  await addIndexes(db, "sources", { wanted: ["wanted"] });
  await sql`update proposals set insight_due = 0 where state in ('pending', 'active', 'succeeded', 'queued')`.execute(
    db,
  );
};
