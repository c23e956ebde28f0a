import { type Kysely, sql } from "kysely";
import type { Proposal } from "../../governance/known-proposal.ts";
import { nextStep } from "../../governance/lifecycle.ts";
import type { Announcement, PostKind } from "../../governance/post.ts";
import { cut } from "../../governance/text/cut.ts";
import { oneLine } from "../../governance/text/one-line.ts";
import type { Schema } from "../schema.ts";

const MAX_REASON = 500;

export interface PostProblem {
  channelId: string;
  problem: string;
  count: number;
}

/** Which posts each server should have. The outbox store is the sending side of the same table. */
export function postStore(db: Kysely<Schema>) {
  const ofFollow = (guildId: string, daoId: number) =>
    db.updateTable("posts").where("guild_id", "=", guildId).where("dao_id", "=", daoId);

  async function give(
    proposal: Proposal,
    kind: PostKind,
    now: number,
    { guildId, reason }: { guildId?: string | undefined; reason?: string },
  ): Promise<void> {
    const number = (value: number) => sql<number>`cast(${value} as bigint)`;
    let follows = db
      .selectFrom("follows")
      .select((eb) => [
        "guild_id",
        "dao_id",
        "channel_id",
        eb.val(proposal.key).as("proposal_key"),
        eb.val(kind).as("kind"),
        eb.val(reason ?? null).as("reason"),
        number(now).as("due_ms"),
        number(now).as("created_ms"),
      ])
      .where("dao_id", "=", proposal.dao.id);
    if (guildId) follows = follows.where("guild_id", "=", guildId);
    await db
      .insertInto("posts")
      .columns(["guild_id", "dao_id", "channel_id", "proposal_key", "kind", "reason", "due_ms", "created_ms"])
      .expression(follows)
      .onConflict((conflict) =>
        conflict
          .columns(["proposal_key", "guild_id", "kind"])
          .doUpdateSet((eb) => ({ state: "unsent", due_ms: now, channel_id: eb.ref("excluded.channel_id") }))
          .where("posts.state", "=", "skipped"),
      )
      .execute();
  }

  return {
    /** Gives this post to every server that follows the DAO, or to one of them, unless it has it. */
    add: (proposal: Proposal, kind: PostKind, now: number, guildId?: string) => give(proposal, kind, now, { guildId }),

    /** Tells each following server, once for each step, that Gavel could not take a proposal's next step, and why. */
    async addBlocked(proposal: Proposal, reason: string, now: number): Promise<void> {
      const step = nextStep(proposal.status);
      if (step) await give(proposal, `blocked:${step}`, now, { reason: cut(oneLine(reason), MAX_REASON) });
    },

    async announce(
      proposal: Proposal,
      to: { guildId: string; channelId: string; requestId: string },
      announcement: Announcement,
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
          extra: JSON.stringify(announcement),
          due_ms: now,
          created_ms: now,
        })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** Has a proposal's posts drawn again. A new tally waits for its turn; a new state goes out at once. */
    async redraw(proposalKey: string, change: "tally" | "state", now: number): Promise<void> {
      const soonest = change === "state" ? now : sql<number>`case when calm_ms > ${now} then calm_ms else ${now} end`;
      let update = db
        .updateTable("posts")
        .set((eb) => ({
          revision: eb("revision", "+", 1),
          due_ms: sql<number>`case when due_ms < ${soonest} or failures > 0 then due_ms else ${soonest} end`,
          ...(change === "state" && { calm_ms: 0 }),
        }))
        .where("proposal_key", "=", proposalKey)
        .where("state", "in", ["unsent", "sent"])
        .where(({ exists, selectFrom }) =>
          exists(
            selectFrom("follows")
              .select("follows.dao_id")
              .whereRef("follows.guild_id", "=", "posts.guild_id")
              .whereRef("follows.dao_id", "=", "posts.dao_id"),
          ),
        );
      if (change === "tally")
        update = update.where((eb) => eb.or([eb("kind", "=", "card"), eb("kind", "like", "copy:%")]));
      await update.execute();
    },

    /**
     * Takes up a DAO's posts in a channel: what was sent is brought up to date, and what was not goes there. Cards in
     * other channels become copies, to make way for new ones.
     */
    async resumeIn(guildId: string, daoId: number, channelId: string, now: number): Promise<void> {
      await ofFollow(guildId, daoId).set({ due_ms: now }).where("state", "in", ["sent", "unsent"]).execute();
      const elsewhere = ofFollow(guildId, daoId)
        .where("channel_id", "!=", channelId)
        .where("kind", "not like", "copy:%");
      await elsewhere
        .set({ channel_id: channelId, doubt: null, failures: 0, problem: null })
        .where("state", "=", "unsent")
        .execute();
      await elsewhere.set({ kind: sql<string>`'copy:' || id` }).where("kind", "=", "card").execute();
    },

    /** Stops all work for a DAO in a server. What was sent stays on record, so following it again repeats nothing. */
    async halt(guildId: string, daoId: number): Promise<void> {
      await ofFollow(guildId, daoId).set({ state: "skipped" }).where("state", "=", "unsent").execute();
      await ofFollow(guildId, daoId).set({ due_ms: null, failures: 0, problem: null }).execute();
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

    problems(guildId: string, daoId: number): Promise<PostProblem[]> {
      return db
        .selectFrom("posts")
        .select(["channel_id as channelId", "problem", db.fn.countAll<number>().as("count")])
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .where("problem", "is not", null)
        .groupBy(["channel_id", "problem"])
        .$narrowType<{ problem: string }>()
        .execute();
    },

    /** Where a server's card for a proposal is, and whether someone has deleted it. */
    card(guildId: string, proposalKey: string) {
      return db
        .selectFrom("posts")
        .select(["channel_id as channelId", "message_id as messageId", "state"])
        .where("proposal_key", "=", proposalKey)
        .where("guild_id", "=", guildId)
        .where("kind", "=", "card")
        .executeTakeFirst();
    },
  };
}
