import { sql } from "kysely";
import { addIndexes, key, type Migration, numberedTable, required, zero } from "./migration.ts";

/** What each server follows, and what is posted to it. */
export const feedTables: Migration = async (db, engine) => {
  await db.schema
    .createTable("follows")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("channel_id", "text", required)
    .addColumn("role_id", "text")
    .addColumn("muted", "text", (column) => column.notNull().defaultTo("[]"))
    .addColumn("threads", "integer", (column) => column.notNull().defaultTo(1))
    .addColumn("min_weight", "text", (column) => column.notNull().defaultTo("0"))
    .addColumn("since_block", "bigint", zero)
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
    .addColumn("thread_id", "text")
    .addColumn("role_id", "text")
    .addColumn("text", "text")
    .addColumn("reason_ids", "text")
    .addColumn("last_reason", "bigint", zero)
    .addColumn("state", "text", (column) => column.notNull().defaultTo("unsent"))
    .addColumn("message_id", "text")
    .addColumn("revision", "integer", zero)
    .addColumn("lane", "integer", zero)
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
  await db.schema
    .createTable("alarms")
    .addColumn("proposal_key", "text", key)
    .addColumn("dao_id", "bigint", required)
    .addColumn("chain_id", "bigint", required)
    .addColumn("due_at", "bigint", required)
    .execute();
  await numberedTable(db, engine, "reasons")
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposal_key", "text", required)
    .addColumn("block_number", "bigint", required)
    .addColumn("transaction_hash", "text", required)
    .addColumn("voter", "text", required)
    .addColumn("choice", "text", required)
    .addColumn("weight", "text", required)
    .addColumn("reason", "text", required)
    .addColumn("undone", "integer", zero)
    .addColumn("name", "text")
    .addColumn("named_ms", "bigint")
    .addUniqueConstraint("reasons_once", ["proposal_key", "voter", "transaction_hash", "choice", "weight"])
    .execute();

  await addIndexes(db, "follows", { by_dao: ["dao_id"] });
  await addIndexes(db, "posts", { by_message: ["message_id"], by_guild: ["guild_id", "dao_id"] });
  await addIndexes(db, "alarms", { by_due: ["chain_id", "due_at"] });
  await addIndexes(db, "reasons", {
    by_proposal: ["proposal_key", "id"],
    by_voter: ["voter"],
    by_named: ["named_ms", "id"],
  });
  // In the order of sending, and only of what needs work, so that the outbox sorts nothing and reads no history.
  await db.schema
    .createIndex("posts_by_turn")
    .on("posts")
    .columns(["lane", "due_ms", "id"])
    .where("due_ms", "is not", null)
    .execute();
  await db.schema
    .createIndex("votes_with_reason")
    .on("votes")
    .columns(["dao_id", "proposal_id", "voter"])
    .where(sql.ref("reason"), "<>", "")
    .execute();
};
