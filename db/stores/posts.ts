import { type Expression, type ExpressionBuilder, type Kysely, type RawBuilder, sql } from "kysely";
import type { Phrase } from "../../governance/effects/phrase.ts";
import { TOPIC_OF } from "../../governance/posts/feed-settings.ts";
import type { Announcement, Change, Post, PostKind } from "../../governance/posts/post.ts";
import { SHARED_CARD, SHARED_COMMENTS } from "../../governance/posts/post.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { oneLine } from "../../governance/text/cut.ts";
import { phraseToText } from "../json.ts";
import type { Schema } from "../schema.ts";
import { PRIORITIES } from "../tables/feed.ts";
import { alarmStore } from "./alarms.ts";
import { foldStore, isHeldBack } from "./folds.ts";
import { followPosts } from "./follow-posts.ts";
import { joinedReminders } from "./joined-reminders.ts";
import { reasonStore } from "./reasons.ts";
import { FLOOD_TURN, nextTurn } from "./turns.ts";
import { weeklyPosts } from "./weekly-posts.ts";

interface Addition {
  /** Only this server, and not every one that follows the DAO. */
  guildId?: string;
  /** With the role that each server has chosen. */
  ping?: boolean;
  text?: string;
}

interface NewPost {
  key: string;
  kind: RawBuilder<string>;
  priority: number;
  inFlood: boolean;
}

const number = (value: number) => sql<number>`cast(${value} as bigint)`;
const afterCalm = (time: number) => sql<number>`case when calm_ms > ${time} then calm_ms else ${time} end`;

/** The follow that a post belongs to. */
function itsFollow({ selectFrom }: ExpressionBuilder<Schema, "posts">) {
  return selectFrom("follows")
    .select("follows.dao_id")
    .whereRef("follows.guild_id", "=", "posts.guild_id")
    .whereRef("follows.dao_id", "=", "posts.dao_id");
}

/** Which posts each server should have. The outbox store is the sending side of the same table. */
export function postStore(db: Kysely<Schema>) {
  const joined = joinedReminders(db);
  const followsOf = ({ dao, key, blockNumber }: Proposal, guildId: string | undefined) =>
    db
      .selectFrom("follows")
      .where("dao_id", "=", dao.id)
      // What is older than a server's `from_block` is another server's concern, unless this one has its card.
      .where(({ eb, exists, or, selectFrom }) => {
        const posted = selectFrom("posts").select("id").where("proposal_key", "=", key);
        return or([
          eb("from_block", "<=", blockNumber),
          exists(posted.whereRef("posts.guild_id", "=", "follows.guild_id")),
        ]);
      })
      .$if(guildId !== undefined, (query) => query.where("guild_id", "=", guildId ?? ""));

  /** Gives a post to each of these follows that does not have it. */
  async function addTo(chosen: ReturnType<typeof followsOf>, post: NewPost, now: number, { ping, text }: Addition) {
    const follows = chosen.select((eb) => [
      "guild_id",
      "dao_id",
      "channel_id",
      (ping ? eb.ref("role_id") : eb.val(null)).as("role_id"),
      eb.val(post.key).as("proposal_key"),
      post.kind.as("kind"),
      eb.val(text ?? null).as("text"),
      number(post.priority).as("lane"),
      nextTurn(post.priority, post.inFlood).as("turn"),
      number(now).as("due_ms"),
      number(now).as("created_ms"),
    ]);
    await db
      .insertInto("posts")
      .columns([
        "guild_id",
        "dao_id",
        "channel_id",
        "role_id",
        "proposal_key",
        "kind",
        "text",
        "lane",
        "turn",
        "due_ms",
        "created_ms",
      ])
      .expression(follows)
      .onConflict((conflict) =>
        conflict
          .columns(["proposal_key", "guild_id", "kind"])
          .doUpdateSet(({ ref }) => ({
            state: "unsent",
            due_ms: now,
            turn: ref("excluded.turn"),
            channel_id: ref("excluded.channel_id"),
            role_id: ref("excluded.role_id"),
            text: ref("excluded.text"),
          }))
          .where("posts.state", "=", "skipped"),
      )
      .execute();
  }

  /** Gives this post to every server that follows the DAO and wants it, unless it has it. */
  async function add(proposal: Proposal, kind: PostKind, now: number, addition: Addition = {}) {
    const { key } = proposal;
    const topic = TOPIC_OF[kind];
    const heldBack = isHeldBack(sql.ref("follows.guild_id"), key, kind === "card" ? "card" : "notes");
    let follows = followsOf(proposal, addition.guildId).where(({ not }) => not(heldBack));
    if (topic) follows = follows.where("muted", "not like", `%"${topic}"%`);
    if (kind === "thread") follows = follows.where("threads", "=", 1);
    const priority = kind === "thread" ? PRIORITIES.upkeep : PRIORITIES.news;
    const inFlood = (await foldStore(db).get(key))?.quiet ?? false;
    await addTo(follows, { key, kind: sql`${kind}`, priority, inFlood }, now, addition);
  }

  /** Makes a proposal's posts due by `soonest`. One that is failing keeps to its own time. */
  function stir(proposalKey: string, soonest: number | Expression<number>) {
    return db
      .updateTable("posts")
      .set((eb) => ({
        revision: eb("revision", "+", 1),
        due_ms: sql<number>`case when due_ms < ${soonest} or failures > 0 then due_ms else ${soonest} end`,
      }))
      .where("proposal_key", "=", proposalKey)
      .where("state", "in", ["unsent", "sent"])
      .where((eb) => eb.exists(itsFollow(eb)));
  }

  return {
    ...followPosts(db),
    alarms: alarmStore(db),
    joined,
    weekly: weeklyPosts(db),
    reasons: reasonStore(db),
    add,

    /** Gives a flood's digest to each server that has neither muted this proposal of it nor given it a card. */
    async addDigest(proposal: Proposal, floodId: string, now: number, addition: Addition): Promise<void> {
      const follows = followsOf(proposal, addition.guildId).where(({ and, exists, not, selectFrom }) => {
        const muted = selectFrom("mutes")
          .select("proposer")
          .whereRef("mutes.guild_id", "=", "follows.guild_id")
          .whereRef("mutes.dao_id", "=", "follows.dao_id")
          .where("proposer", "=", proposal.proposer);
        const card = selectFrom("posts")
          .select("id")
          .whereRef("posts.guild_id", "=", "follows.guild_id")
          .where("proposal_key", "=", proposal.key)
          .where("kind", "=", "card")
          .where("state", "!=", "skipped");
        return and([not(exists(muted)), not(exists(card))]);
      });
      const kind = sql<string>`'flood:' || channel_id`;
      await addTo(follows, { key: floodId, kind, priority: PRIORITIES.news, inFlood: true }, now, addition);
    },

    /** Has a flood's digests drawn again, once the pause between two edits is over. */
    async redrawDigest(floodId: string, now: number): Promise<void> {
      await stir(floodId, afterCalm(now)).execute();
    },

    /** Has all that is waiting for these proposals go after other proposers' posts. */
    async sendLast(proposalKeys: string[]): Promise<void> {
      if (proposalKeys.length === 0) return;
      await db
        .updateTable("posts")
        .set((eb) => ({ turn: eb("turn", "+", FLOOD_TURN) }))
        .where("proposal_key", "in", proposalKeys)
        .where("turn", "<", FLOOD_TURN)
        .execute();
    },

    /** Tells each following server, once for each step, that Gavel could not take a proposal's next step, and why. */
    async addBlocked(proposal: Proposal, reason: Phrase, now: number): Promise<void> {
      const step = nextStep(proposal.status);
      if (step) await add(proposal, `blocked:${step}`, now, { text: phraseToText(reason) });
    },

    /** Gives a channel a shared draft with its thread, or has the one that it has drawn again. */
    async addShared(
      to: { guildId: string; channelId: string; daoId: number; key: string },
      now: number,
    ): Promise<void> {
      const row = {
        guild_id: to.guildId,
        dao_id: to.daoId,
        channel_id: to.channelId,
        proposal_key: to.key,
        due_ms: now,
        created_ms: now,
      };
      await db
        .deleteFrom("posts")
        .where("proposal_key", "=", to.key)
        .where("state", "in", ["deleted", "skipped"])
        .execute();
      await db
        .insertInto("posts")
        .values([SHARED_CARD, SHARED_COMMENTS].map((kind) => ({ ...row, kind })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await stir(to.key, now).execute();
    },

    async announce(
      proposal: Proposal,
      to: { guildId: string; channelId: string; requestId: string },
      { note, roleId }: Announcement,
      now: number,
    ): Promise<void> {
      await db
        .insertInto("posts")
        .values({
          guild_id: to.guildId,
          dao_id: proposal.dao.id,
          channel_id: to.channelId,
          proposal_key: proposal.key,
          kind: `copy:${to.requestId}`,
          role_id: roleId,
          text: oneLine(note),
          due_ms: now,
          created_ms: now,
        })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** Gives a thread one message with these reasons, and moves it past them. Takes a transaction. */
    async addReasons(proposal: Proposal, thread: Post, reasonIds: number[], now: number): Promise<void> {
      const last = Math.max(...reasonIds);
      await db
        .insertInto("posts")
        .values({
          guild_id: thread.guildId,
          dao_id: proposal.dao.id,
          channel_id: thread.channelId,
          thread_id: thread.threadId,
          proposal_key: proposal.key,
          kind: `reasons:${last}`,
          reason_ids: JSON.stringify(reasonIds),
          last_reason: last,
          lane: PRIORITIES.upkeep,
          due_ms: now,
          created_ms: now,
        })
        .execute();
      await db.updateTable("posts").set({ last_reason: last }).where("id", "=", thread.id).execute();
    },

    /** Has a proposal's posts drawn again. Only a new state cuts short the pause between two edits. */
    async redraw(proposalKey: string, change: Change, now: number): Promise<void> {
      const posts = change === "state" ? stir(proposalKey, now).set({ calm_ms: 0 }) : stir(proposalKey, afterCalm(now));
      const showing =
        change === "tally"
          ? posts.where((eb) => eb("kind", "=", "card").or("kind", "like", "copy:%"))
          : posts.where("kind", "!=", "thread").where("reason_ids", "is", null);
      await showing.execute();
      if (change === "state")
        for (const key of await joined.leadersOf(proposalKey))
          await stir(key, now).where("kind", "=", "reminder").execute();
    },

    /** Has a proposal's threads look for new reasons, no sooner than `time`. */
    async wakeThreads(proposalKey: string, time: number): Promise<void> {
      await stir(proposalKey, afterCalm(time)).where("kind", "=", "thread").execute();
    },

    /** Has the messages drawn again that may list this reason or a later one. */
    async redrawReasons(proposalKey: string, reasonId: number, now: number): Promise<void> {
      const listing = (eb: ExpressionBuilder<Schema, "posts">) =>
        eb("reason_ids", "is not", null).and("last_reason", ">=", reasonId);
      // One that a reorg emptied before it was sent may have its votes back.
      await db
        .updateTable("posts")
        .set({ state: "unsent" })
        .where("proposal_key", "=", proposalKey)
        .where("state", "=", "skipped")
        .where(listing)
        .where((eb) => eb.exists(itsFollow(eb)))
        .execute();
      await stir(proposalKey, afterCalm(now)).where(listing).execute();
    },

    /** Where a server's card for a proposal is, and whether someone has deleted it. */
    card(guildId: string, proposalKey: string, kind: PostKind = "card") {
      return db
        .selectFrom("posts")
        .select(["channel_id as channelId", "thread_id as threadId", "message_id as messageId", "state"])
        .where("proposal_key", "=", proposalKey)
        .where("guild_id", "=", guildId)
        .where("kind", "=", kind)
        .executeTakeFirst();
    },

    /** The forum posts that Gavel has opened for a post's proposal in its channel, the card's first. */
    async forumPosts({ guildId, channelId, proposalKey }: Post): Promise<string[]> {
      const rows = await db
        .selectFrom("posts")
        .select("thread_id")
        .where("proposal_key", "=", proposalKey)
        .where("guild_id", "=", guildId)
        .where("channel_id", "=", channelId)
        .orderBy(sql`case when kind = 'card' then 0 else id end`)
        .execute();
      return [...new Set(rows.flatMap((row) => row.thread_id ?? []))];
    },
  };
}
