import { addIndexes, key, type Migration, numberedTable, required, zero } from "./migration.ts";

/** What each server follows, and what is posted to it. */
export const feedTables: Migration = async (db, engine) => {
  await db.schema
    .createTable("follows")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("channel_id", "text", required)
    .addPrimaryKeyConstraint("follows_key", ["guild_id", "dao_id"])
    .execute();
  await db.schema
    .createTable("departures")
    .addColumn("guild_id", "text", key)
    .addColumn("left_ms", "bigint", required)
    .execute();
  await numberedTable(db, engine, "posts")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposal_key", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("channel_id", "text", required)
    .addColumn("extra", "text")
    .addColumn("reason", "text")
    .addColumn("state", "text", (column) => column.notNull().defaultTo("unsent"))
    .addColumn("message_id", "text")
    .addColumn("revision", "integer", zero)
    .addColumn("due_ms", "bigint")
    .addColumn("calm_ms", "bigint", zero)
    .addColumn("digest", "text")
    .addColumn("doubt", "text")
    .addColumn("withheld", "integer", zero)
    .addColumn("failures", "integer", zero)
    .addColumn("problem", "text")
    .addColumn("created_ms", "bigint", required)
    .addUniqueConstraint("posts_once", ["proposal_key", "guild_id", "kind"])
    .execute();

  await addIndexes(db, "follows", { by_dao: ["dao_id"] });
  await addIndexes(db, "posts", { by_due: ["due_ms"], by_message: ["message_id"], by_guild: ["guild_id", "dao_id"] });
};
