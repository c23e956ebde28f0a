import { type Kysely, sql } from "kysely";
import type { Schema } from "../schema.ts";

/** The proposals whose own fields are compared. An older one counts by its state and its votes alone. */
const NEWEST = 30;

/** Small readings that differ whenever the public record does. They mean nothing but that. */
export function changeStore(db: Kysely<Schema>) {
  const totals = ["state", db.fn.countAll().as("count"), sql`sum(vote_count)`.as("votes")] as const;
  const byState = () =>
    db.selectFrom("proposals").select(totals).where("dropped", "=", 0).groupBy("state").orderBy("state");
  const publicIds = () =>
    db
      .selectFrom("daos")
      .select("id")
      .where("is_own", "=", 0)
      .where("id", "in", db.selectFrom("follows").select("dao_id"));

  return {
    async ofDao(daoId: number): Promise<unknown> {
      const newest = db
        .selectFrom("proposals")
        .select(["key", "title", "status", "listing", "edits", "dropped", "insight_due"])
        .select(sql`length(insight)`.as("insight"))
        .where("dao_id", "=", daoId)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(NEWEST);
      const lastVote = db
        .selectFrom("votes")
        .select(["block_number", "log_index", "transaction_hash"])
        .where("dao_id", "=", daoId)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(1);
      return [await byState().where("dao_id", "=", daoId).execute(), await newest.execute(), await lastVote.execute()];
    },

    /** It leaves out polls, since even the moment of a vote in one is private. */
    async ofAllDaos(): Promise<unknown> {
      return [await publicIds().orderBy("id").execute(), await byState().where("dao_id", "in", publicIds()).execute()];
    },

    async ofStatements(daoId: number): Promise<unknown> {
      const signed = db.selectFrom("statements").select(sql`sum(signed_at)`.as("times"));
      const hidden = db.selectFrom("hidden_statements").select(db.fn.countAll().as("count"));
      return [await signed.where("dao_id", "=", daoId).execute(), await hidden.where("dao_id", "=", daoId).execute()];
    },

    ofChains(): Promise<unknown> {
      return db.selectFrom("cursors").select(["chain_id", "block_number"]).orderBy("chain_id").execute();
    },
  };
}
