import { type Kysely, type Selectable, sql } from "kysely";
import type { Doubt, Post, PostKind } from "../../governance/post.ts";
import { fromNullableJson } from "../json.ts";
import type { Schema } from "../schema.ts";

function postFrom(row: Selectable<Schema["posts"]>): Post {
  return {
    id: row.id,
    guildId: row.guild_id,
    channelId: row.channel_id,
    proposalKey: row.proposal_key,
    kind: row.kind as PostKind,
    announcement: fromNullableJson(row.extra),
    reason: row.reason,
    messageId: row.message_id,
    revision: row.revision,
    digest: row.digest,
    doubt: fromNullableJson(row.doubt),
    withheld: row.withheld === 1,
    failures: row.failures,
  };
}

/** Posts that need sending or editing, and what became of each attempt. */
export function outboxStore(db: Kysely<Schema>) {
  const update = (post: Post) => db.updateTable("posts").where("id", "=", post.id);
  const inOrder = { failures: 0, problem: null };

  return {
    /** What can go out now: new messages before edits, and a proposal's messages in the order they arose. */
    async due(now: number, busyChannels: string[], limit: number): Promise<Post[]> {
      const rows = await db
        .selectFrom("posts")
        .selectAll()
        .where("due_ms", "<=", now)
        .where("channel_id", "not in", ["", ...busyChannels])
        .where("guild_id", "not in", db.selectFrom("departures").select("guild_id"))
        .where((eb) =>
          eb.or([
            eb("state", "=", "sent"),
            eb.not(
              eb.exists(
                eb
                  .selectFrom("posts as earlier")
                  .select("earlier.id")
                  .whereRef("earlier.proposal_key", "=", "posts.proposal_key")
                  .whereRef("earlier.guild_id", "=", "posts.guild_id")
                  .whereRef("earlier.channel_id", "=", "posts.channel_id")
                  .whereRef("earlier.id", "<", "posts.id")
                  .where("earlier.state", "=", "unsent"),
              ),
            ),
          ]),
        )
        .orderBy(sql`case when state = 'unsent' then 0 else 1 end`)
        .orderBy("due_ms")
        .orderBy("id")
        .limit(limit)
        .execute();
      return rows.map(postFrom);
    },

    async stillDue(id: number, now: number): Promise<Post | undefined> {
      const row = await db
        .selectFrom("posts")
        .selectAll()
        .where("id", "=", id)
        .where("due_ms", "<=", now)
        .executeTakeFirst();
      return row && postFrom(row);
    },

    /** Recorded before each send, so that a crash leaves a trace. `null` takes it back after a clear refusal. */
    async setDoubt(post: Post, doubt: Doubt | null): Promise<void> {
      await update(post)
        .set({ doubt: doubt && JSON.stringify(doubt) })
        .execute();
    },

    /**
     * The message exists and shows `digest`. It stays due if the proposal changed while it was being drawn, or if what
     * it shows is not known. Without `calmUntil`, nothing was sent and the time of the last edit stands.
     */
    async settle(post: Post, shown: { messageId: string; digest: string | null; calmUntil?: number }): Promise<void> {
      const { messageId, digest, calmUntil } = shown;
      const calm = calmUntil ?? sql<number>`calm_ms`;
      await update(post)
        .set({
          ...inOrder,
          state: "sent",
          channel_id: post.channelId,
          message_id: messageId,
          digest,
          doubt: null,
          calm_ms: calm,
          due_ms:
            digest === null
              ? 0
              : sql<number | null>`case when revision = ${post.revision} then null else cast(${calm} as bigint) end`,
        })
        .execute();
    },

    /** A note that is no longer news. If the proposal changed meanwhile, it is left for another look. */
    async skip(post: Post): Promise<void> {
      await update(post)
        .set({ ...inOrder, state: "skipped", due_ms: null, doubt: null })
        .where("revision", "=", post.revision)
        .execute();
    },

    /** Someone deleted the message or its channel. */
    async markDeleted(post: Post): Promise<void> {
      await update(post)
        .set({ ...inOrder, state: "deleted", due_ms: null })
        .execute();
    },

    async forgetDigest(post: Post): Promise<void> {
      await update(post).set({ digest: null }).execute();
    },

    async withhold(post: Post): Promise<void> {
      await update(post).set({ withheld: 1 }).execute();
    },

    async postpone(post: Post, problem: string, until: number): Promise<void> {
      await update(post)
        .set({ failures: post.failures + 1, problem, due_ms: until })
        .where("channel_id", "=", post.channelId)
        .where("due_ms", "is not", null)
        .execute();
    },

    async isRecorded(messageId: string): Promise<boolean> {
      return (await db.selectFrom("posts").select("id").where("message_id", "=", messageId).execute()).length > 0;
    },
  };
}
