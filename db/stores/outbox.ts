import { type ExpressionBuilder, type Kysely, type Selectable, sql } from "kysely";
import type { Phrase } from "../../governance/effects/phrase.ts";
import {
  LONGEST_PAUSE_MS,
  LONGEST_RETRY_MS,
  PARTS,
  type Part,
  type Post,
  type PostKind,
  type UnconfirmedSend,
} from "../../governance/posts/post.ts";
import { fromNullableJson, phraseToText, wordStored } from "../json.ts";
import type { Schema } from "../schema.ts";
import { PRIORITIES } from "../tables/feed.ts";
import { isDue } from "./due.ts";
import { FLOOD_TURN } from "./turns.ts";

function postFrom(row: Selectable<Schema["posts"]>): Post {
  return {
    id: row.id,
    guildId: row.guild_id,
    channelId: row.channel_id,
    daoId: row.dao_id,
    proposalKey: row.proposal_key,
    kind: row.kind as PostKind,
    threadId: row.thread_id,
    roleId: row.role_id,
    text: /^(?:blocked|edited):/.test(row.kind) ? wordStored(row.text ?? "") : (row.text ?? ""),
    reasonIds: fromNullableJson(row.reason_ids) ?? [],
    lastReason: row.last_reason,
    messageId: row.message_id,
    revision: row.revision,
    digest: row.digest,
    unconfirmed: fromNullableJson(row.doubt),
    withheld: PARTS.filter((_, bit) => row.withheld & (1 << bit)),
    failures: row.failures,
  };
}

interface Shown {
  messageId: string;
  digest: string | null;
  /** Without it, nothing was sent and the time of the last edit stands. */
  calmUntil?: number;
  /** There is more to do, even if the proposal has not changed. */
  again?: boolean;
}

/**
 * Whether another of the proposal's posts in the channel has to be sent first. The card leads, and notes keep their
 * order. A thread waits for all else, and so has only one unsent message at a time; nothing waits for a thread.
 */
function mustWait(eb: ExpressionBuilder<Schema, "posts">) {
  const unsent = eb
    .selectFrom("posts as other")
    .select("other.id")
    .whereRef("other.proposal_key", "=", "posts.proposal_key")
    .whereRef("other.guild_id", "=", "posts.guild_id")
    .whereRef("other.channel_id", "=", "posts.channel_id")
    .whereRef("other.id", "!=", "posts.id")
    .where("other.state", "=", "unsent");
  const ahead = unsent
    .where("other.lane", "=", PRIORITIES.news)
    .where((other) => other("other.kind", "=", "card").or("other.id", "<", other.ref("posts.id")));
  return eb.or([
    eb.and([eb("kind", "=", "thread"), eb.exists(unsent)]),
    eb.and([eb("state", "=", "unsent"), eb("kind", "!=", "card"), eb.exists(ahead)]),
  ]);
}

const isPostDue = (now: number) => isDue(now, { pauseMs: LONGEST_PAUSE_MS, retryMs: LONGEST_RETRY_MS });

/** Posts that need sending or editing, and what became of each attempt. */
export function outboxStore(db: Kysely<Schema>) {
  const update = (post: Post) => db.updateTable("posts").where("id", "=", post.id);
  const inOrder = { failures: 0, problem: null };

  return {
    /** What can go out now: new cards and notes, and only then edits and threads, with DAOs taking turns. */
    async due(now: number, busyChannels: string[], limit: number): Promise<Post[]> {
      const rows = await db
        .selectFrom("posts")
        .selectAll()
        .where(isPostDue(now))
        .where("channel_id", "not in", ["", ...busyChannels])
        .where("guild_id", "not in", db.selectFrom("departures").select("guild_id"))
        .where((eb) => eb.not(mustWait(eb)))
        .orderBy("lane")
        .orderBy("turn")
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
        .where(isPostDue(now))
        .executeTakeFirst();
      return row && postFrom(row);
    },

    /** A write that does no harm, to learn whether the database takes any. */
    async touch(post: Post): Promise<void> {
      await update(post)
        .set((eb) => ({ revision: eb("revision", "+", 1) }))
        .execute();
    },

    /** Recorded before each send, so that a crash leaves a trace. `null` takes it back after a clear refusal. */
    async setUnconfirmed(post: Post, send: UnconfirmedSend | null): Promise<void> {
      await update(post)
        .set({ doubt: send && JSON.stringify(send) })
        .execute();
    },

    /**
     * The message exists and shows `digest`. It stays due if the proposal changed while it was being drawn, or if what
     * it shows is not known.
     */
    async settle(post: Post, { messageId, digest, calmUntil, again }: Shown): Promise<void> {
      const calm = calmUntil ?? sql<number>`calm_ms`;
      await update(post)
        .set({
          ...inOrder,
          state: "sent",
          channel_id: post.channelId,
          thread_id: post.threadId,
          message_id: messageId,
          lane: PRIORITIES.upkeep,
          turn: sql<number>`case when turn < ${sql.lit(FLOOD_TURN)} then 0 else ${sql.lit(FLOOD_TURN)} end`,
          digest,
          doubt: null,
          calm_ms: calm,
          due_ms:
            digest === null || again
              ? sql<number>`coalesce(due_ms, 0)`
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

    /** Someone deleted a thread or forum post, and with it all that stood there or was to go there. */
    async markThreadDeleted({ proposalKey, guildId }: Post, threadId: string): Promise<void> {
      await db
        .updateTable("posts")
        .set({ ...inOrder, state: "deleted", due_ms: null, thread_id: null })
        .where("proposal_key", "=", proposalKey)
        .where("guild_id", "=", guildId)
        .where("thread_id", "=", threadId)
        .execute();
    },

    async forgetDigest(post: Post): Promise<void> {
      await update(post).set({ digest: null }).execute();
    },

    async withhold(post: Post, parts: Part[]): Promise<void> {
      const bits = PARTS.map((part, bit) => (parts.includes(part) || post.withheld.includes(part) ? 1 << bit : 0));
      await update(post)
        .set({ withheld: bits.reduce((all, one) => all | one) })
        .execute();
    },

    async postpone(post: Post, problem: Phrase, until: number): Promise<void> {
      await update(post)
        .set({ failures: post.failures + 1, problem: phraseToText(problem), due_ms: until })
        .where("channel_id", "=", post.channelId)
        .where("due_ms", "is not", null)
        .execute();
    },

    async isRecorded(messageId: string): Promise<boolean> {
      return (await db.selectFrom("posts").select("id").where("message_id", "=", messageId).execute()).length > 0;
    },
  };
}
