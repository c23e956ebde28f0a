import { addIndexes, type Migration, required, zero } from "./migration.ts";

/** What each link has given a wallet to send, and the wallets that members have lost to another's sign-in. */
export const sendingTables: Migration = async (db) => {
  await db.schema
    .createTable("sendings")
    .addColumn("link_id", "text", (column) => column.notNull().references("links.id").onDelete("cascade"))
    .addColumn("account", "text", required)
    .addColumn("subject", "text", required)
    .addColumn("ticket", "text", required)
    .addColumn("after_block", "bigint", required)
    .addColumn("state", "text", required)
    .addColumn("turn", "text")
    .addColumn("handed", "integer", zero)
    .addColumn("handed_ms", "bigint", required)
    .addColumn("hash", "text")
    .addColumn("past_hashes", "text", required)
    .addColumn("proof", "text")
    .addColumn("outcome", "text")
    .addPrimaryKeyConstraint("sendings_key", ["link_id", "account", "subject"])
    .execute();
  await db.schema
    .createTable("takeovers")
    .addColumn("guild_id", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("account", "text", required)
    .addColumn("taken_ms", "bigint", required)
    .addColumn("due_ms", "bigint")
    .addColumn("failures", "integer", zero)
    .addColumn("tried_ms", "bigint")
    .addPrimaryKeyConstraint("takeovers_key", ["user_id", "guild_id", "account"])
    .execute();

  await addIndexes(db, "sendings", { by_account: ["account", "subject"] });
  await addIndexes(db, "takeovers", { by_turn: ["due_ms"] });
};
