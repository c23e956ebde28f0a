import { type Expression, type Kysely, type Selectable, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import type { FeedSettings } from "../../governance/posts/feed-settings.ts";
import type { Post, Reason } from "../../governance/posts/post.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";
import { choiceOn } from "./proposal-rows.ts";

/** More than a thread shows of one. */
const KEPT_CHARACTERS = 1200;

/** PostgreSQL cannot index a ranking of many hundreds of options. */
const LONGEST_CHOICE = 2000;

/** What makes a vote the same vote, in whichever block it is mined. */
const IDENTITY = ["voter", "transaction_hash", "choice", "weight"] as const;
// A vote that has an id of its own stays the same when its weight is worked out again.
const isSameVote = ({ ballot }: Proposal) =>
  sql<boolean>`(votes.voter = reasons.voter and case when votes.ref is null then ${sql.join(
    IDENTITY.map(
      (column) =>
        sql`${column === "choice" ? choiceOn(ballot) : sql.ref(`votes.${column}`)} = ${sql.ref(`reasons.${column}`)}`,
    ),
    sql` and `,
  )} else votes.ref = reasons.transaction_hash end)`;

/** Changing a vote is free, and must not be a way to fill a thread. */
const MOST_PER_VOTER = 3;

/** Compares two amounts that are kept as decimal text. */
function isAtLeast(amount: Expression<string>, least: Expression<string>) {
  return sql<boolean>`(length(${amount}), ${amount}) >= (length(${least}), ${least})`;
}

function reasonFrom({ id, voter, choice, weight, reason, name, undone }: Selectable<Schema["reasons"]>): Reason {
  return { id, voter, choice, weight: BigInt(weight), reason, name, undone: undone === 1 };
}

/** The votes with reasons that discussion threads collect. One row serves every server. */
export function reasonStore(db: Kysely<Schema>) {
  /** One that a reorg dropped has none: those under its number belong to the proposal that took it. */
  const votesOn = ({ dao, ref, dropped }: Proposal) =>
    db
      .selectFrom("votes")
      .where("votes.dao_id", "=", dao.id)
      .where("votes.proposal_id", "=", ref)
      .where(sql.lit(!dropped));
  // A literal, or the index of votes with reasons would not be used.
  const reasonedVotesOn = (proposal: Proposal) => votesOn(proposal).where("votes.reason", "<>", sql.lit(""));

  return {
    /** Takes in a proposal's new votes that some server wants. False if there were none. */
    async gather(proposal: Proposal): Promise<boolean> {
      const wanting = db
        .selectFrom("follows")
        .select("guild_id")
        .where("follows.dao_id", "=", proposal.dao.id)
        .where("threads", "=", 1)
        .where("since_block", "<", sql.ref<number>("votes.block_number"))
        .where(isAtLeast(sql.ref("votes.weight"), sql.ref("min_weight")));
      const known = db
        .selectFrom("reasons")
        .select("id")
        .where("proposal_key", "=", proposal.key)
        .where(isSameVote(proposal));
      const fresh = reasonedVotesOn(proposal)
        .select((eb) => [
          eb.val(proposal.key).as("proposal_key"),
          "dao_id",
          "block_number",
          "voter",
          sql<string>`coalesce(ref, transaction_hash)`.as("transaction_hash"),
          sql<string>`case when length(choice) > ${sql.lit(LONGEST_CHOICE)} then 'other' else ${choiceOn(proposal.ballot)} end`.as(
            "choice",
          ),
          "weight",
          sql<string>`substr(reason, 1, ${sql.lit(KEPT_CHARACTERS)})`.as("reason"),
        ])
        .where(({ exists, not }) => not(exists(known)))
        .where(({ exists }) => exists(wanting))
        .where(sql<boolean>`(votes.ref is null or (select count(*) from reasons
          where proposal_key = ${proposal.key} and reasons.voter = votes.voter) < ${sql.lit(MOST_PER_VOTER)})`)
        .orderBy("block_number")
        .orderBy("log_index");
      const { numInsertedOrUpdatedRows = 0n } = await db
        .insertInto("reasons")
        .columns(["proposal_key", "dao_id", "block_number", ...IDENTITY, "reason"])
        .expression(fresh)
        .onConflict((conflict) => conflict.doNothing())
        .executeTakeFirst();
      return numInsertedOrUpdatedRows > 0n;
    },

    /** Marks those that a reorg took away, and those that it gave back. Returns the first that changed, if any. */
    async reconcile(proposal: Proposal): Promise<number | null> {
      const vote = reasonedVotesOn(proposal).select("votes.voter").where(isSameVote(proposal));
      const undone = sql<number>`case when exists ${vote} then 0 else 1 end`;
      const changed = await db
        .updateTable("reasons")
        .set({ undone })
        .where("proposal_key", "=", proposal.key)
        .where("undone", "!=", undone)
        .returning("id")
        .execute();
      return changed.length > 0 ? changed.reduce((first, { id }) => Math.min(first, id), Infinity) : null;
    },

    /** The chain's time of a proposal's latest vote. `null` if there is none, or the node did not tell. */
    async lastVoteTime(proposal: Proposal): Promise<number | null> {
      const latest = votesOn(proposal).select("block_time").orderBy("block_number", "desc").limit(1);
      return (await latest.executeTakeFirst())?.block_time ?? null;
    },

    /** The next that a server's thread should have, oldest first. */
    async waiting(thread: Post, { minWeight, sinceBlock }: FeedSettings, limit: number): Promise<Reason[]> {
      const rows = await db
        .selectFrom("reasons")
        .selectAll()
        .where("proposal_key", "=", thread.proposalKey)
        .where("id", ">", thread.lastReason)
        .where("block_number", ">", sinceBlock)
        .where(isAtLeast(sql.ref("weight"), sql`cast(${minWeight.toString()} as text)`))
        .orderBy("id")
        .limit(limit)
        .execute();
      return rows.map(reasonFrom);
    },

    async listedIn({ reasonIds }: Post): Promise<Reason[]> {
      if (reasonIds.length === 0) return [];
      const rows = await db.selectFrom("reasons").selectAll().where("id", "in", reasonIds).orderBy("id").execute();
      return rows.map(reasonFrom);
    },

    /** Those whose voter's name is still to be looked up. */
    unnamed(limit: number) {
      return db
        .selectFrom("reasons")
        .innerJoin("proposals", "proposals.key", "reasons.proposal_key")
        .innerJoin("daos", "daos.id", "proposals.dao_id")
        .select(["reasons.id", "voter", "proposal_key as proposalKey", "chain_id as chainId"])
        .where("named_ms", "is", null)
        .orderBy("reasons.id")
        .limit(limit)
        .execute();
    },

    /** What a look-up of this voter found, if there was one between these times. */
    recentName(voter: Address, since: number, until: number) {
      return db
        .selectFrom("reasons")
        .select(["name", "named_ms as at"])
        .where("voter", "=", voter)
        .where("named_ms", ">", since)
        .where("named_ms", "<=", until)
        .$narrowType<{ at: number }>()
        .limit(1)
        .executeTakeFirst();
    },

    async setName(id: number, { name, at }: { name: string | null; at: number }): Promise<void> {
      await db.updateTable("reasons").set({ name, named_ms: at }).where("id", "=", id).execute();
    },
  };
}
