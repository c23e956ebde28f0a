import { addIndexes, type Migration, required, zero } from "./migration.ts";

/** What the audit has checked and found, the blocks that were skipped, and the calls that count against a cap. */
export const auditTables: Migration = async (db) => {
  const { schema } = db;
  const steps = [
    schema.alterTable("cursors").addColumn("swept_block", "bigint"),
    schema.alterTable("daos").addColumn("audited", "integer", zero),
    schema.alterTable("daos").addColumn("history_calls", "bigint"),
    // Format 1 does not tell, and looking a start up again is harmless.
    schema.alterTable("daos").addColumn("start_given", "integer", (column) => column.notNull().defaultTo(1)),
    schema.alterTable("follows").addColumn("from_block", "bigint", zero),
    schema.alterTable("proposals").addColumn("audited", "integer", zero),
    schema
      .createTable("gaps")
      .addColumn("chain_id", "bigint", required)
      .addColumn("from_block", "bigint", required)
      .addColumn("to_block", "bigint", required)
      .addPrimaryKeyConstraint("gaps_key", ["chain_id", "from_block"]),
    schema
      .createTable("findings")
      .addColumn("dao_id", "bigint", required)
      .addColumn("kind", "text", required)
      .addColumn("proposal_id", "text", required)
      .addPrimaryKeyConstraint("findings_key", ["dao_id", "kind", "proposal_id"]),
    schema
      .createTable("rpc_calls")
      .addColumn("chain_id", "bigint", required)
      .addColumn("process", "text", required)
      .addColumn("minute", "bigint", required)
      .addColumn("calls", "bigint", required)
      .addPrimaryKeyConstraint("rpc_calls_key", ["chain_id", "process", "minute"]),
  ];
  for (const step of steps) await step.execute();
  await addIndexes(db, "proposals", { by_audit: ["audited", "dao_id"] });
};
