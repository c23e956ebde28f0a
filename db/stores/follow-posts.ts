import { type Kysely, sql } from "kysely";
import { wordStored } from "../json.ts";
import type { Schema } from "../schema.ts";

export interface PostProblem {
  channelId: string;
  problem: string;
  count: number;
}

const IN_ORDER = { failures: 0, problem: null };
/** The kind of a card that was left behind when its DAO moved to another channel. */
const LEFT_BEHIND = sql<string>`'copy:' || id`;

/** The part of the post store that a moderator's commands use: all of one server's posts at a time. */
export function followPosts(db: Kysely<Schema>) {
  const ofFollow = (guildId: string, daoId: number) =>
    db.updateTable("posts").where("guild_id", "=", guildId).where("dao_id", "=", daoId);

  /** Reasons belong to one thread, so those that can no longer go there are given up. */
  const dropReasons = (guildId: string, daoId: number) =>
    ofFollow(guildId, daoId)
      .set({ ...IN_ORDER, state: "deleted", due_ms: null })
      .where("reason_ids", "is not", null)
      .where("state", "in", ["unsent", "skipped"]);

  return {
    /**
     * Takes up a DAO's posts in a channel: what was sent is brought up to date, and what was not goes there. Cards in
     * other channels become copies, to make way for new ones, or for those that an earlier move left in this channel.
     */
    async resumeIn(guildId: string, daoId: number, channelId: string, now: number): Promise<void> {
      const posts = ofFollow(guildId, daoId);
      const elsewhere = posts.where("channel_id", "!=", channelId).where("kind", "not like", "copy:%");
      await dropReasons(guildId, daoId).where("channel_id", "!=", channelId).execute();
      // A digest belongs to its channel, and the new one gets its own.
      await elsewhere
        .set({ ...IN_ORDER, state: "skipped", due_ms: null })
        .where("kind", "like", "flood:%")
        .where("state", "=", "unsent")
        .execute();
      await elsewhere
        .set({ ...IN_ORDER, state: "unsent", channel_id: channelId, thread_id: null, message_id: null, doubt: null })
        .where((eb) => eb("state", "=", "unsent").or("kind", "=", "thread"))
        .execute();
      await elsewhere.set({ kind: LEFT_BEHIND }).where("kind", "=", "card").execute();

      const own = db.selectFrom("posts").where("guild_id", "=", guildId).where("dao_id", "=", daoId);
      const leftHere = own
        .select(({ fn }) => fn.max("id").as("id"))
        .where("channel_id", "=", channelId)
        .where("kind", "=", LEFT_BEHIND)
        .where("state", "=", "sent")
        .where("proposal_key", "not in", own.select("proposal_key").where("kind", "=", "card"))
        .groupBy("proposal_key");
      await posts.set({ kind: "card" }).where("id", "in", leftHere).execute();
      await posts.set({ due_ms: now }).where("state", "in", ["sent", "unsent"]).execute();
    },

    /** Has a DAO's cards drawn again. Only those that come out differently are edited. */
    async redrawCards(guildId: string, daoId: number, now: number): Promise<void> {
      await ofFollow(guildId, daoId)
        .set((eb) => ({ due_ms: now, revision: eb("revision", "+", 1) }))
        .where("state", "=", "sent")
        .where((eb) => eb("kind", "=", "card").or("kind", "like", "copy:%"))
        .execute();
    },

    /** Stops all work for a DAO in a server. What was sent stays on record, so following it again repeats nothing. */
    async halt(guildId: string, daoId: number): Promise<void> {
      await dropReasons(guildId, daoId).execute();
      await ofFollow(guildId, daoId).set({ state: "skipped" }).where("state", "=", "unsent").execute();
      await ofFollow(guildId, daoId)
        .set({ ...IN_ORDER, due_ms: null })
        .execute();
    },

    /** Gives up the threads and reasons that are still to be sent. */
    async haltThreads(guildId: string, daoId: number): Promise<void> {
      await dropReasons(guildId, daoId).execute();
      await ofFollow(guildId, daoId)
        .set({ ...IN_ORDER, state: "skipped", due_ms: null })
        .where("kind", "=", "thread")
        .where("state", "=", "unsent")
        .execute();
    },

    /** Takes the ping out of the cards and reminders that are still to be sent. */
    async silence(guildId: string, daoId: number): Promise<void> {
      await ofFollow(guildId, daoId)
        .set({ role_id: null })
        .where("state", "=", "unsent")
        .where("kind", "not like", "copy:%")
        .execute();
    },

    /** Tries a server's failed posts again without waiting. */
    async retry(guildId: string, now: number): Promise<void> {
      await db
        .updateTable("posts")
        .set({ due_ms: now })
        .where("guild_id", "=", guildId)
        .where("failures", ">", 0)
        .execute();
    },

    async problems(guildId: string, daoId: number): Promise<PostProblem[]> {
      const rows = await db
        .selectFrom("posts")
        .select(["channel_id as channelId", "problem", db.fn.countAll<number>().as("count")])
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .where("problem", "is not", null)
        .groupBy(["channel_id", "problem"])
        .$narrowType<{ problem: string }>()
        .execute();
      return rows.map((row) => ({ ...row, problem: wordStored(row.problem) }));
    },
  };
}
