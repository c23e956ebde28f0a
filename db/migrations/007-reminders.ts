import { addIndexes, type Migration, required, zero } from "./migration.ts";

/** Who wants which DMs, and the private messages that are owed to members. */
export const reminderTables: Migration = async (db) => {
  await db.schema
    .createTable("subscribers")
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("wants", "text", required)
    .addColumn("bounces", "integer", zero)
    .addPrimaryKeyConstraint("subscribers_key", ["guild_id", "user_id"])
    .execute();
  await db.schema
    .createTable("direct_messages")
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposal_key", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("account", "text", required)
    .addColumn("state", "text", (column) => column.notNull().defaultTo("unsent"))
    .addColumn("due_ms", "bigint", required)
    .addColumn("failures", "integer", zero)
    .addColumn("tried_ms", "bigint")
    .addColumn("created_ms", "bigint", required)
    .addPrimaryKeyConstraint("direct_messages_key", ["user_id", "proposal_key", "kind", "guild_id", "account"])
    .addForeignKeyConstraint(
      "direct_messages_follow",
      ["guild_id", "dao_id"],
      "follows",
      ["guild_id", "dao_id"],
      (follow) => follow.onDelete("cascade"),
    )
    .execute();

  await addIndexes(db, "direct_messages", { by_turn: ["kind", "state", "due_ms"] });
};
