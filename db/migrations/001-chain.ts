import type { Kysely } from "kysely";
import { addIndexes, key, type Migration, numberedTable, required, zero } from "./migration.ts";

function logTable(db: Kysely<unknown>, name: string) {
  return db.schema
    .createTable(name)
    .addColumn("dao_id", "bigint", required)
    .addColumn("block_number", "bigint", required)
    .addColumn("log_index", "bigint", required)
    .addColumn("transaction_hash", "text", required)
    .addColumn("proposal_id", "text", required);
}

/** What is read from chains. */
export const chainTables: Migration = async (db, engine) => {
  await db.schema
    .createTable("cursors")
    .addColumn("chain_id", "bigint", key)
    .addColumn("block_number", "bigint", required)
    .addColumn("settled_block", "bigint", required)
    .addColumn("block_time", "bigint", required)
    .execute();
  await db.schema
    .createTable("blocks")
    .addColumn("chain_id", "bigint", required)
    .addColumn("number", "bigint", required)
    .addColumn("hash", "text", required)
    .addPrimaryKeyConstraint("blocks_key", ["chain_id", "number"])
    .execute();
  await numberedTable(db, engine, "daos")
    .addColumn("chain_id", "bigint", required)
    .addColumn("address", "text", required)
    .addColumn("profile", "text", required)
    .addColumn("added_block", "bigint", required)
    .addColumn("start_block", "bigint")
    .addColumn("history_block", "bigint")
    .addUniqueConstraint("daos_address", ["chain_id", "address"])
    .execute();

  await logTable(db, "proposals")
    .addColumn("key", "text", key)
    .addColumn("handle", "text", required)
    .addColumn("proposer", "text", required)
    .addColumn("actions", "text", required)
    .addColumn("title", "text", required)
    .addColumn("summary", "text", required)
    .addColumn("vote_start", "text", required)
    .addColumn("vote_end", "text", required)
    .addColumn("created_at", "bigint")
    .addColumn("created_timepoint", "bigint")
    .addColumn("dropped", "integer", zero)
    .addColumn("vote_count", "bigint", zero)
    .addColumn("stale", "text")
    .addColumn("state", "text")
    .addColumn("status", "text")
    .addColumn("status_block", "bigint")
    .addColumn("boundary_clock", "text")
    .addColumn("boundary_at", "bigint")
    .addColumn("insight", "text")
    .addColumn("description", engine === "sqlite" ? "blob" : "bytea", required)
    .execute();
  await logTable(db, "votes")
    .addColumn("voter", "text", required)
    .addColumn("choice", "text", required)
    .addColumn("weight", "text", required)
    .addColumn("split", "text")
    .addColumn("reason", "text", required)
    .addColumn("block_time", "bigint")
    .addPrimaryKeyConstraint("votes_key", ["dao_id", "block_number", "log_index"])
    .execute();
  await logTable(db, "milestones")
    .addColumn("kind", "text", required)
    .addColumn("block_time", "bigint")
    .addPrimaryKeyConstraint("milestones_key", ["dao_id", "block_number", "log_index"])
    .execute();

  await addIndexes(db, "proposals", {
    by_id: ["dao_id", "proposal_id"],
    by_age: ["dao_id", "block_number", "log_index"],
    by_proposer: ["proposer"],
    by_stale: ["stale"],
    by_boundary: ["boundary_clock", "boundary_at"],
  });
  await addIndexes(db, "votes", {
    by_proposal: ["dao_id", "proposal_id", "block_number", "log_index"],
    by_voter: ["voter", "dao_id", "proposal_id"],
  });
  await addIndexes(db, "milestones", { by_proposal: ["dao_id", "proposal_id"] });
};
