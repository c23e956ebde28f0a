import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

/** Snapshot's queues, votes that can change, and DAOs that vote in two stages. */
export const snapshotTables: Migration = async (db) => {
  await db.schema.alterTable("proposals").addColumn("listing", "text").execute();
  await db.schema.alterTable("votes").addColumn("ref", "text").execute();
  await db.schema.alterTable("follows").addColumn("part_of", "bigint").execute();
  await db.schema.alterTable("direct_messages").addColumn("replaces", "text").execute();

  await db.schema
    .createTable("citations")
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposal_key", "text", required)
    .addColumn("cited", "text", required)
    .addPrimaryKeyConstraint("citations_key", ["proposal_key", "cited"])
    .execute();
  await db.schema
    .createTable("hub_reads")
    .addColumn("dao_id", "bigint", required)
    .addColumn("kind", "text", required)
    .addColumn("ref", "text", required)
    .addColumn("due_ms", "bigint")
    .addColumn("tries", "integer", zero)
    .addColumn("failures", "integer", zero)
    .addColumn("size", "bigint", zero)
    .addPrimaryKeyConstraint("hub_reads_key", ["kind", "ref"])
    .execute();
  await db.schema
    .createTable("envelopes")
    .addColumn("key", "text", key)
    .addColumn("dao_id", "bigint", required)
    .addColumn("id", "text", required)
    .addColumn("body", "text", required)
    .addColumn("verified", "integer", zero)
    .addColumn("state", "text", required)
    .addColumn("answer", "text")
    .addColumn("tries", "integer", zero)
    .addColumn("due_ms", "bigint", required)
    .addColumn("signed_at", "bigint", required)
    .execute();

  await addIndexes(db, "citations", { by_cited: ["cited"] });
  await addIndexes(db, "hub_reads", { by_due: ["kind", "due_ms"], by_dao: ["dao_id"] });
  await addIndexes(db, "envelopes", { by_due: ["state", "due_ms"] });
};
