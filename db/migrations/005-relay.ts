import { addIndexes, key, type Migration, numberedTable, required, zero } from "./migration.ts";

/** The relayer's queue, and what automatic execution has tried. */
export const relayTables: Migration = async (db, engine) => {
  await numberedTable(db, engine, "relay_jobs")
    .addColumn("revision", "bigint", zero)
    .addColumn("chain_id", "bigint", required)
    .addColumn("subject", "text", required)
    .addColumn("lane", "text", required)
    .addColumn("share", "text", required)
    .addColumn("state", "text", required)
    .addColumn("cost_gwei", "bigint", required)
    .addColumn("charged_until_ms", "bigint", required)
    .addColumn("block_number", "bigint")
    .addColumn("body", "text", required)
    .execute();
  await db.schema.createTable("relay_budgets").addColumn("chain_id", "bigint", key).execute();
  await db.schema
    .createTable("auto_steps")
    .addColumn("subject", "text", key)
    .addColumn("dao_id", "bigint", required)
    .addColumn("first_ms", "bigint", required)
    .addColumn("due_ms", "bigint", required)
    .execute();

  await addIndexes(db, "relay_jobs", {
    by_subject: ["subject"],
    by_lane: ["lane", "state"],
    by_state: ["chain_id", "state", "block_number"],
    by_charge: ["chain_id", "charged_until_ms", "share", "cost_gwei"],
  });
};
