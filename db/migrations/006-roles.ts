import { addIndexes, type Migration, required, zero } from "./migration.ts";

/** The roles that members earn, and who has been given them. */
export const roleTables: Migration = async (db) => {
  await db.schema
    .createTable("role_rules")
    .addColumn("guild_id", "text", required)
    .addColumn("role_id", "text", required)
    .addColumn("dao_id", "bigint")
    .addColumn("measure", "text")
    .addColumn("minimum", "text")
    .addPrimaryKeyConstraint("role_rules_key", ["guild_id", "role_id"])
    .addForeignKeyConstraint("role_rules_follow", ["guild_id", "dao_id"], "follows", ["guild_id", "dao_id"], (follow) =>
      follow.onDelete("cascade"),
    )
    .execute();
  await db.schema
    .createTable("role_grants")
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("role_id", "text", required)
    .addPrimaryKeyConstraint("role_grants_key", ["guild_id", "user_id", "role_id"])
    .execute();
  await db.schema
    .createTable("role_checks")
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("revision", "bigint", zero)
    .addColumn("due_ms", "bigint", required)
    .addColumn("urgent", "integer", zero)
    .addColumn("heard_ms", "bigint", zero)
    .addColumn("chain_id", "bigint", zero)
    .addColumn("block_number", "bigint", zero)
    .addColumn("failures", "integer", zero)
    .addColumn("problem", "text")
    .addColumn("give_up_ms", "bigint")
    .addPrimaryKeyConstraint("role_checks_key", ["guild_id", "user_id"])
    .execute();

  await addIndexes(db, "role_checks", { by_turn: ["urgent", "due_ms"], by_user: ["user_id"] });
};
