import { sql } from "kysely";
import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

/** Which proposals are folded into a digest, whom each server has muted, and whose turn it is in the outbox. */
export const floodTables: Migration = async (db) => {
  await db.schema
    .createTable("folds")
    .addColumn("proposal_key", "text", key)
    .addColumn("dao_id", "bigint", required)
    .addColumn("account", "text", required)
    .addColumn("made_at", "bigint", required)
    .addColumn("flood", "text")
    .addColumn("quiet", "integer", zero)
    .addColumn("contends", "integer", zero)
    .execute();
  await db.schema
    .createTable("mutes")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposer", "text", required)
    .addPrimaryKeyConstraint("mutes_key", ["guild_id", "dao_id", "proposer"])
    .addForeignKeyConstraint("mutes_follow", ["guild_id", "dao_id"], "follows", ["guild_id", "dao_id"], (follow) =>
      follow.onDelete("cascade"),
    )
    .execute();
  await addIndexes(db, "folds", { by_flood: ["dao_id", "flood"], by_account: ["dao_id", "account", "made_at"] });

  await db.schema.alterTable("posts").addColumn("turn", "bigint", zero).execute();
  await db.schema.dropIndex("posts_by_turn").execute();
  await db.schema
    .createIndex("posts_by_turn")
    .on("posts")
    .columns(["lane", "turn", "due_ms", "id"])
    .where("due_ms", "is not", null)
    .execute();
  await db.schema
    .createIndex("posts_by_queue")
    .on("posts")
    .columns(["guild_id", "dao_id", "lane", "turn"])
    .where(sql.ref("due_ms"), "is not", null)
    .execute();
};
