import type { Kysely } from "kysely";
import type { Post } from "../../governance/posts/post.ts";
import type { Schema } from "../schema.ts";

/** Reminders that fall together go out as one message: that of whichever is sent first. */
export function joinedReminders(db: Kysely<Schema>) {
  return {
    /** Has an unsent reminder take in the others that wait for its channel. One that may have gone out is left alone. */
    async gather(post: Post): Promise<void> {
      await db
        .updateTable("posts")
        .set({ state: "joined", joined_to: post.id, due_ms: null, failures: 0, problem: null })
        .where("guild_id", "=", post.guildId)
        .where("dao_id", "=", post.daoId)
        .where("channel_id", "=", post.channelId)
        .where("kind", "=", "reminder")
        .where("state", "=", "unsent")
        .where("doubt", "is", null)
        .where("id", "!=", post.id)
        .where(({ exists, not, selectFrom }) =>
          not(
            exists(
              selectFrom("posts as other")
                .select("other.id")
                .whereRef("other.guild_id", "=", "posts.guild_id")
                .whereRef("other.dao_id", "=", "posts.dao_id")
                .whereRef("other.joined_to", "=", "posts.id"),
            ),
          ),
        )
        .execute();
    },

    /** The proposals whose reminders a post has taken in. */
    async keysIn({ id, guildId, daoId }: Post): Promise<string[]> {
      const rows = await db
        .selectFrom("posts")
        .select("proposal_key")
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .where("joined_to", "=", id)
        .execute();
      return rows.map((row) => row.proposal_key);
    },

    /** The proposals whose reminders have taken in this one's. */
    async leadersOf(proposalKey: string): Promise<string[]> {
      const joined = db.selectFrom("posts").select("joined_to").where("proposal_key", "=", proposalKey);
      const rows = await db.selectFrom("posts").select("proposal_key").distinct().where("id", "in", joined).execute();
      return rows.map((row) => row.proposal_key);
    },
  };
}
