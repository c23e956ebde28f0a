import { addIndexes, key, type Migration, required } from "./migration.ts";

/** Proposals that members are still writing. */
export const draftTables: Migration = async (db) => {
  await db.schema
    .createTable("drafts")
    .addColumn("id", "text", key)
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("body", "text", required)
    .addColumn("updated_ms", "bigint", required)
    .execute();
  await addIndexes(db, "drafts", { by_member: ["user_id", "guild_id"], by_age: ["updated_ms"] });
};
