import { sql } from "kysely";
import { addIndexes, type Migration, required } from "./migration.ts";

const TRANSFER_COLUMNS = sql.raw(
  "dao_id, block_number, log_index, item, block_time, transaction_hash, token, token_id, amount, direction, counterparty",
);

/** Edits, voting modules, and treasuries of several accounts. */
export const forkColumns: Migration = async (db) => {
  const added = {
    proposals: ["shown", "module", "original", "edits"],
    milestones: ["actions", "description", "message"],
    votes: ["options"],
  };
  for (const [table, columns] of Object.entries(added)) {
    for (const column of columns) await db.schema.alterTable(table).addColumn(column, "text").execute();
  }

  await db.schema
    .createTable("account_listings")
    .addColumn("dao_id", "bigint", required)
    .addColumn("guild_id", "text", required)
    .addColumn("account", "text", required)
    .addColumn("shown", "integer", required)
    .addColumn("listed_ms", "bigint", required)
    .addPrimaryKeyConstraint("account_listings_key", ["dao_id", "guild_id", "account"])
    .execute();

  // The account joins the key, which SQLite cannot change in place.
  await db.schema.alterTable("transfers").renameTo("old_transfers").execute();
  await db.schema
    .createTable("transfers")
    .addColumn("dao_id", "bigint", required)
    .addColumn("account", "text", (column) => column.notNull().defaultTo(""))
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
    .addPrimaryKeyConstraint("transfers_place", ["dao_id", "account", "block_number", "log_index", "item"])
    .execute();
  await sql`insert into transfers (${TRANSFER_COLUMNS}) select ${TRANSFER_COLUMNS} from old_transfers`.execute(db);
  await db.schema.dropTable("old_transfers").execute();
  await addIndexes(db, "transfers", { by_token: ["dao_id", "account", "token", "block_number", "log_index"] });
};
