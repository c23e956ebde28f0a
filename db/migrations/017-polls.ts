import { addIndexes, key, type Migration, required, zero } from "./migration.ts";

/** Polls, with their ballots and what wallets weigh in them. */
export const pollTables: Migration = async (db) => {
  const ofPoll = (name: string) =>
    db.schema.createTable(name).addColumn("poll_key", "text", required).addColumn("dao_id", "bigint", required);

  await db.schema.alterTable("daos").addColumn("is_own", "integer", zero).execute();
  await db.schema
    .createTable("polls")
    .addColumn("key", "text", key)
    .addColumn("dao_id", "bigint", required)
    .addColumn("guild_id", "text", required)
    .addColumn("author_id", "text")
    .addColumn("terms", "text", required)
    .addColumn("closes_at", "bigint", required)
    .addColumn("closed_at", "bigint")
    .addColumn("revision", "bigint", required)
    .addColumn("counted", "bigint", zero)
    .addColumn("due_at", "bigint")
    .addColumn("watch", "text")
    .addColumn("watch_at", "bigint")
    .execute();
  await ofPoll("poll_ballots")
    .addColumn("id", "text", required)
    .addColumn("user_id", "text")
    .addColumn("choice", "text", required)
    .addColumn("weight", "text", required)
    .addColumn("signed", "text")
    .addPrimaryKeyConstraint("poll_ballots_key", ["poll_key", "id"])
    .execute();
  await ofPoll("poll_wallets")
    .addColumn("address", "text", required)
    .addColumn("weight", "text", required)
    .addColumn("ballot_id", "text")
    .addPrimaryKeyConstraint("poll_wallets_key", ["poll_key", "address"])
    .execute();
  await ofPoll("poll_flows")
    .addColumn("address", "text", required)
    .addColumn("amount", "text", required)
    .addPrimaryKeyConstraint("poll_flows_key", ["poll_key", "address"])
    .execute();
  await addIndexes(db, "polls", { by_due: ["due_at"], by_watch: ["watch_at"], by_server: ["guild_id", "closed_at"] });
  await addIndexes(db, "poll_ballots", { by_member: ["user_id", "poll_key"] });
  await addIndexes(db, "poll_wallets", { by_ballot: ["poll_key", "ballot_id"] });
};
