import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

/** Shared drafts, the ledger, grants, delegates' statements, further rules for roles, and DAOs that can be restored. */
export const monthTables: Migration = async (db) => {
  const alter = (table: string) => db.schema.alterTable(table);
  await alter("drafts")
    .addColumn("stamp", "text", (column) => column.notNull().defaultTo(""))
    .execute();
  await alter("spendings").addColumn("grants", "text").execute();
  await alter("follows").addColumn("digest", "integer", zero).execute();
  await alter("posts").addColumn("joined_to", "bigint").execute();
  await alter("role_rules").addColumn("token", "text").execute();
  await alter("role_rules").addColumn("among", "integer").execute();

  await db.schema
    .createTable("shared_drafts")
    .addColumn("key", "text", key)
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("fingerprint", "text", required)
    .addColumn("body", "text", required)
    .addColumn("proposal_key", "text")
    .addColumn("shared_ms", "bigint", required)
    .execute();
  await addIndexes(db, "shared_drafts", { by_content: ["dao_id", "fingerprint"], by_user: ["user_id"] });

  await db.schema
    .createTable("past_balances")
    .addColumn("dao_id", "bigint", required)
    .addColumn("accounts", "text", required)
    .addColumn("asset", "text", required)
    .addColumn("block_number", "bigint", required)
    .addColumn("amount", "text", required)
    .addColumn("deposits", "text")
    .addPrimaryKeyConstraint("past_balances_key", ["dao_id", "accounts", "asset", "block_number"])
    .execute();
  await db.schema
    .createTable("block_times")
    .addColumn("dao_id", "bigint", required)
    .addColumn("block_number", "bigint", required)
    .addColumn("block_time", "bigint", required)
    .addPrimaryKeyConstraint("block_times_key", ["dao_id", "block_number"])
    .execute();

  await db.schema
    .createTable("statements")
    .addColumn("dao_id", "bigint", required)
    .addColumn("address", "text", required)
    .addColumn("name", "text", required)
    .addColumn("text", "text", required)
    .addColumn("signed_at", "bigint", required)
    .addPrimaryKeyConstraint("statements_key", ["dao_id", "address"])
    .execute();
  await db.schema
    .createTable("hidden_statements")
    .addColumn("dao_id", "bigint", required)
    .addColumn("address", "text", required)
    .addColumn("guild_id", "text", required)
    .addPrimaryKeyConstraint("hidden_statements_key", ["dao_id", "address", "guild_id"])
    .execute();

  await db.schema
    .createTable("removed_follows")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("body", "text", required)
    .addColumn("removed_ms", "bigint", required)
    .addPrimaryKeyConstraint("removed_follows_key", ["guild_id", "dao_id"])
    .execute();
};
