import { type Kysely, sql } from "kysely";
import type { Schema } from "../schema.ts";

export interface FollowedChannel {
  guildId: string;
  channelId: string;
  chainId: number;
}

/** One channel's part of the outbox. */
export interface Backlog {
  posts: number;
  /** The last attempt at one of them failed, and the others may be waiting for that one. */
  failing: boolean;
  /** When the oldest that has never been sent was planned. `null` if only edits are left. */
  oldestMs: number | null;
}

/** The state of the whole installation, for the operator. Servers that removed Gavel are left out. */
export function healthStore(db: Kysely<Schema>) {
  const departed = () => db.selectFrom("departures").select("guild_id");
  const following = () =>
    db.selectFrom("follows").innerJoin("daos", "daos.id", "follows.dao_id").where("is_own", "=", 0);

  return {
    channels(): Promise<FollowedChannel[]> {
      return following()
        .select(["guild_id as guildId", "channel_id as channelId", "chain_id as chainId"])
        .where("guild_id", "not in", departed())
        .distinct()
        .orderBy("guild_id")
        .orderBy("channel_id")
        .execute();
    },

    /** The last block read of each chain that has a DAO, and its time in seconds. */
    heads(): Promise<{ chainId: number; block: number; time: number }[]> {
      return db
        .selectFrom("cursors")
        .select(["chain_id as chainId", "block_number as block", "block_time as time"])
        .where("chain_id", "in", following().select("daos.chain_id"))
        .execute();
    },

    /** Leaves out posts that are only waiting for their time, as an edit does during a rush of votes. */
    async backlogs(now: number): Promise<Backlog[]> {
      const rows = await db
        .selectFrom("posts")
        .select([
          db.fn.countAll<number>().as("posts"),
          db.fn.max("failures").as("failures"),
          sql<number | null>`min(case when state = 'unsent' then created_ms end)`.as("oldestMs"),
        ])
        .where("due_ms", "is not", null)
        .where((eb) => eb("due_ms", "<=", now).or("failures", ">", 0))
        .where("channel_id", "!=", "")
        .where("guild_id", "not in", departed())
        .groupBy("channel_id")
        .execute();
      return rows.map(({ posts, failures, oldestMs }) => ({ posts, failing: failures > 0, oldestMs }));
    },
  };
}
