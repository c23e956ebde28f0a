import { type Kysely, sql } from "kysely";
import type { Vote } from "../../governance/ballots/ballot.ts";
import type { BasicTally } from "../../governance/ballots/basic.ts";
import { isWiredAlike } from "../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { readsAlike } from "../../governance/governor/profile.ts";
import type { KnownGovernorProposal } from "../../governance/governor/proposal.ts";
import { LIVE_STATES } from "../../governance/proposals/lifecycle.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import { fromNullableJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { governorProposalFrom, selectProposals } from "./proposal-rows.ts";
import { voteCountStore } from "./vote-counts.ts";

const VOTES_AT_ONCE = 5000;

/** A proposal with the block at which its status was read. */
export type Audited = KnownGovernorProposal & { statusBlock: number };

export type CountedVote = Pick<Vote, "choice" | "weight" | "split"> & { blockNumber: number };

/** What the audit has yet to check, and the stored figures that it checks. */
export function auditStore(db: Kysely<Schema>) {
  const proposalsOf = (daoId: number) =>
    db.selectFrom("proposals").where("dao_id", "=", daoId).where("dropped", "=", 0);
  const unread = (daoId: number) => proposalsOf(daoId).select("key").where("stale", "is not", null);
  const isUnchecked = sql<boolean>`proposals.audited = 0 and dropped = 0 and stale is null and state is not null
    and block_number >= history_block`;

  return {
    /** The DAOs with a history, a tally or a lead that is still to be checked. */
    async waiting(chainId: number): Promise<number[]> {
      const daos = db.selectFrom("daos").where("chain_id", "=", chainId).select("daos.id");
      const rows = await daos
        .where("audited", "=", 0)
        .whereRef("history_block", "<=", "start_block")
        .union(daos.innerJoin("proposals", "proposals.dao_id", "daos.id").where(isUnchecked))
        .union(daos.innerJoin("findings", "findings.dao_id", "daos.id").where("kind", "in", ["lead", "missing"]))
        .execute();
      return rows.map(({ id }) => id);
    },

    /** Proposals whose votes have all been read, and not yet added up since their status was. Newest first. */
    async unchecked(daoId: number, limit: number, offset: number): Promise<Audited[]> {
      const rows = await selectProposals(db)
        .where("dao_id", "=", daoId)
        .where(isUnchecked)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(limit)
        .offset(offset)
        .execute();
      return rows.map((row) => ({ ...governorProposalFrom(row), statusBlock: row.status_block ?? 0 }));
    },

    async markChecked({ key, statusBlock }: Audited): Promise<void> {
      const proposal = db.updateTable("proposals").where("key", "=", key);
      await proposal.set({ audited: 1 }).where("status_block", "=", statusBlock).where("stale", "is", null).execute();
    },

    /** Unless its history has been extended meanwhile, or there is more to read. */
    async markAudited(daoId: number): Promise<void> {
      const dao = db.updateTable("daos").where("id", "=", daoId).whereRef("history_block", "<=", "start_block");
      await dao
        .set({ audited: 1 })
        .where(({ exists, not }) => not(exists(unread(daoId))))
        .execute();
    },

    /** For DAOs whose record has changed behind the follower. */
    async markUnaudited(daoIds: number[]): Promise<void> {
      for (const id of daoIds) await db.updateTable("daos").set({ audited: 0 }).where("id", "=", id).execute();
    },

    /** Whether any proposal's status is waiting to be read. */
    async hasUnread(daoId: number): Promise<boolean> {
      return (await unread(daoId).limit(1).execute()).length > 0;
    },

    /** A proposal's votes up to its status, oldest first. */
    async *votes({ dao, id, statusBlock }: Audited): AsyncGenerator<CountedVote> {
      let after = [-1, 0];
      for (let more = true; more; ) {
        const rows = await db
          .selectFrom("votes")
          .select(["block_number", "log_index", "choice", "weight", "split"])
          .where("dao_id", "=", dao.id)
          .where("proposal_id", "=", `${id}`)
          .where(sql<boolean>`(block_number, log_index) > (${after[0]}, ${after[1]})`)
          // With both bounds to go by, SQLite would choose the key, and walk through all the DAO's votes.
          .where(sql`block_number + 0`, "<=", statusBlock)
          .orderBy("block_number")
          .orderBy("log_index")
          .limit(VOTES_AT_ONCE)
          .execute();
        for (const { block_number, log_index, choice, weight, split } of rows) {
          after = [block_number, log_index];
          yield {
            blockNumber: block_number,
            choice,
            weight: BigInt(weight),
            split: fromNullableJson<BasicTally>(split),
          };
        }
        more = rows.length === VOTES_AT_ONCE;
      }
    },

    /** Deletes a proposal's votes up to its status, for a reading that adds up to take their place. */
    async forgetVotes({ dao, id, statusBlock }: Audited): Promise<void> {
      const votes = db.deleteFrom("votes").where("dao_id", "=", dao.id).where("proposal_id", "=", `${id}`);
      await votes.where("block_number", "<=", statusBlock).execute();
      await voteCountStore(db).startAfresh(dao.id);
    },

    async proposalIds(daoId: number): Promise<bigint[]> {
      return (await proposalsOf(daoId).select("proposal_id").execute()).map((row) => BigInt(row.proposal_id));
    },

    /** The proposals that stored logs name, and that are not stored themselves. */
    async strays(daoId: number, limit: number): Promise<bigint[]> {
      const named = (table: "votes" | "milestones") =>
        db.selectFrom(table).select("proposal_id").distinct().where("dao_id", "=", daoId);
      const all = named("votes").union(named("milestones")).except(proposalsOf(daoId).select("proposal_id"));
      return (await all.limit(limit).execute()).map((row) => BigInt(row.proposal_id));
    },

    /** Marks as stale the few proposals in those states whose status is oldest, and older than `block`. */
    async recheck(daoId: number, states: ProposalState[], block: number, limit: number): Promise<void> {
      const oldest = proposalsOf(daoId)
        .select("key")
        .where("state", "in", states)
        .where("stale", "is", null)
        .where("status_block", "<", block)
        .orderBy("status_block")
        .limit(limit);
      await db.updateTable("proposals").set({ stale: "live" }).where("key", "in", oldest).execute();
    },

    /** Takes a governor's new profile, and has what was read or worked out by the old one done again. */
    async rewire(daoId: number, before: GovernorProfile, profile: GovernorProfile): Promise<void> {
      await db
        .updateTable("daos")
        .set({ profile: JSON.stringify(profile) })
        .where("id", "=", daoId)
        .execute();
      const proposals = db.updateTable("proposals").where("dao_id", "=", daoId);
      const isAlike = readsAlike(before, profile);
      if (isAlike && before.proxy?.code === profile.proxy?.code) return;
      await proposals
        .set({ stale: "live", ...(!isAlike && { insight: null }) })
        .where("state", "in", [...LIVE_STATES, "unknown"])
        .execute();
      if (before.partialVotes !== profile.partialVotes) await voteCountStore(db).startAfresh(daoId);
      if (isWiredAlike(before, profile) && `${before.excluded}` === `${profile.excluded}`) return;
      for (const table of ["scans", "transfers", "powers"] as const) {
        await db.deleteFrom(table).where("dao_id", "=", daoId).execute();
      }
    },
  };
}
