import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

/** Members' wallets and signed links. */
export const memberTables: Migration = async (db) => {
  await db.schema.createTable("settings").addColumn("name", "text", key).addColumn("value", "text", required).execute();
  await db.schema
    .createTable("wallets")
    .addColumn("guild_id", "text", required)
    .addColumn("address", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("linked_ms", "bigint", required)
    .addPrimaryKeyConstraint("wallets_key", ["guild_id", "address"])
    .execute();
  await db.schema
    .createTable("links")
    .addColumn("id", "text", key)
    .addColumn("guild_id", "text")
    .addColumn("user_id", "text")
    .addColumn("body", "text", required)
    .addColumn("keep_until_ms", "bigint", required)
    .execute();
  await db.schema
    .createTable("challenges")
    .addColumn("nonce", "text", key)
    .addColumn("link_id", "text", (column) => column.notNull().references("links.id").onDelete("cascade"))
    .addColumn("body", "text", required)
    .addColumn("used", "integer", zero)
    .execute();

  await addIndexes(db, "wallets", { by_member: ["guild_id", "user_id"] });
  await addIndexes(db, "links", { by_age: ["keep_until_ms"] });
  await addIndexes(db, "challenges", { by_link: ["link_id"] });
};
