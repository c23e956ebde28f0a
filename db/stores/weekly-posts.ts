import { type Kysely, sql } from "kysely";
import type { Schema } from "../schema.ts";

/** The posts that are weekly digests. They are about a week, and no proposal. */
export function weeklyPosts(db: Kysely<Schema>) {
  return {
    /** Gives this week's digest to each follow that wants it and has not had it. */
    async add(week: string, now: number): Promise<void> {
      const time = sql<number>`cast(${now} as bigint)`;
      const follows = db
        .selectFrom("follows")
        .where("digest", "=", 1)
        .select((eb) => [
          "guild_id",
          "dao_id",
          "channel_id",
          sql<string>`cast(${week} as text) || '-' || dao_id`.as("proposal_key"),
          eb.val("week").as("kind"),
          time.as("due_ms"),
          time.as("created_ms"),
        ]);
      await db
        .insertInto("posts")
        .columns(["guild_id", "dao_id", "channel_id", "proposal_key", "kind", "due_ms", "created_ms"])
        .expression(follows)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** Lets a week's digest be tried again, if there was nothing to tell before. */
    async retry(guildId: string, daoId: number): Promise<void> {
      const weekly = db.deleteFrom("posts").where("guild_id", "=", guildId).where("dao_id", "=", daoId);
      await weekly.where("kind", "=", "week").where("state", "=", "skipped").execute();
    },
  };
}
