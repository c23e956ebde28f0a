import type { Kysely } from "kysely";
import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

function daoTable(db: Kysely<unknown>, name: string) {
  return db.schema.createTable(name).addColumn("dao_id", "bigint", required);
}

/** Treasuries, delegates and the summaries of votes. All but `token_listings` can be rebuilt from the chain. */
export const recordTables: Migration = async (db) => {
  const tables = [
    daoTable(db, "scans")
      .addColumn("subject", "text", required)
      .addColumn("failed", "integer", zero)
      .addColumn("cursor", "text")
      .addColumn("reading", "text")
      .addPrimaryKeyConstraint("scans_key", ["dao_id", "subject"]),
    db.schema.createTable("allowances").addColumn("chain_id", "bigint", key).addColumn("repaid_ms", "bigint", required),
    daoTable(db, "transfers")
      .addColumn("block_number", "bigint", required)
      .addColumn("log_index", "bigint", required)
      .addColumn("item", "bigint", required)
      .addColumn("block_time", "bigint")
      .addColumn("transaction_hash", "text", required)
      .addColumn("token", "text", required)
      .addColumn("token_id", "text")
      .addColumn("amount", "text", required)
      .addColumn("direction", "text", required)
      .addColumn("counterparty", "text", required)
      .addPrimaryKeyConstraint("transfers_key", ["dao_id", "block_number", "log_index", "item"]),
    daoTable(db, "spendings")
      .addColumn("proposal_key", "text", key)
      .addColumn("spends", "text", required)
      .addColumn("payments", "text", required)
      .addColumn("mentions", "text", required),
    daoTable(db, "token_listings")
      .addColumn("guild_id", "text", required)
      .addColumn("token", "text", required)
      .addColumn("shown", "integer", required)
      .addColumn("listed_ms", "bigint", required)
      .addPrimaryKeyConstraint("token_listings_key", ["dao_id", "guild_id", "token"]),
    daoTable(db, "powers")
      .addColumn("address", "text", required)
      .addColumn("power", "text", required)
      .addColumn("block_number", "bigint", required)
      .addColumn("log_index", "bigint", required)
      .addPrimaryKeyConstraint("powers_key", ["address", "dao_id"]),
    db.schema
      .createTable("vote_counts")
      .addColumn("dao_id", "bigint", key)
      .addColumn("low_block", "bigint", required)
      .addColumn("low_index", "bigint", required)
      .addColumn("high_block", "bigint", required)
      .addColumn("high_index", "bigint", required)
      .addColumn("has_splits", "integer", required)
      .addColumn("voters", "bigint", required),
    daoTable(db, "voter_counts")
      .addColumn("voter", "text", required)
      .addColumn("proposals", "bigint", required)
      .addColumn("last_block", "bigint", required)
      .addPrimaryKeyConstraint("voter_counts_key", ["dao_id", "voter"]),
    daoTable(db, "proposal_counts")
      .addColumn("proposal_id", "text", required)
      .addColumn("voters", "bigint", required)
      .addPrimaryKeyConstraint("proposal_counts_key", ["dao_id", "proposal_id"]),
  ];
  for (const table of tables) await table.execute();

  await addIndexes(db, "transfers", { by_token: ["dao_id", "token", "block_number", "log_index"] });
  await addIndexes(db, "spendings", { by_dao: ["dao_id"] });
  await addIndexes(db, "powers", { by_power: ["dao_id", "power", "address"], by_block: ["dao_id", "block_number"] });
  await addIndexes(db, "voter_counts", { by_block: ["dao_id", "last_block"] });
  await addIndexes(db, "proposals", { by_standing: ["dao_id", "dropped", "state"] });
};
