import { type Kysely, sql } from "kysely";
import type { Boundary, Clocks } from "../../governance/governor/clock.ts";
import type { KnownGovernorProposal } from "../../governance/governor/proposal.ts";
import type { Address } from "../../governance/hex.ts";
import { LIVE_STATES } from "../../governance/proposals/lifecycle.ts";
import { toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { governorProposalFrom, selectProposals } from "./proposal-rows.ts";

/** Who reads a status: the follower, or the slower loader of history. */
export type SyncMode = "live" | "history";

const CLOCKS = ["timestamp", "block", "l1-block"] as const;
/** More than a DAO's share of calls lets it have read in hours. */
const MOST_LISTED = 5000;

const BACKING = sql<number>`case when exists (select 1 from folds where proposal_key = proposals.key and contends = 1) then 0
  else (select coalesce(sum(cast(weight as double precision)), 0) from votes where votes.dao_id = proposals.dao_id
    and votes.proposal_id = proposals.proposal_id and choice in ('for', 'split')) end`;

/** A proposal whose status is to be read. */
export interface Stale {
  key: string;
  proposalId: bigint;
  proposer: Address;
  /** It has never been read, or a moment has come at which its state may change. Otherwise only its tally has. */
  isNews: boolean;
  /** Roughly, the weight of its stored votes For, unless it is already known that it could pass. */
  backing: number;
}

/** Which proposals need their status read from the contract, and what was read. */
export function statusStore(db: Kysely<Schema>) {
  return {
    /** Marks as stale each proposal whose boundary the chain's clocks have reached. */
    async markDue(chainId: number, clocks: Clocks): Promise<void> {
      await db
        .updateTable("proposals")
        .set({ stale: "live" })
        .where((eb) =>
          eb.or(
            CLOCKS.map((clock) => eb.and([eb("boundary_clock", "=", clock), eb("boundary_at", "<=", clocks[clock])])),
          ),
        )
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .execute();
    },

    /** The earliest boundary on each clock of a chain. */
    async boundaries(chainId: number): Promise<Boundary[]> {
      const rows = await db
        .selectFrom("proposals")
        .select(["boundary_clock as clock", db.fn.min("boundary_at").as("at")])
        .where("boundary_clock", "in", CLOCKS)
        .where("stale", "is", null)
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .groupBy("boundary_clock")
        .execute();
      return rows.flatMap(({ clock, at }) => (clock === null || at === null ? [] : { clock, at }));
    },

    /** Whether any proposal of a chain is being voted on, or soon will be. */
    async hasOpen(chainId: number): Promise<boolean> {
      const open = db
        .selectFrom("proposals")
        .select("key")
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .where("dropped", "=", 0)
        .where("state", "in", ["pending", "active"]);
      return (await open.limit(1).execute()).length > 0;
    },

    async staleDaos(chainId: number, mode: SyncMode): Promise<number[]> {
      const stale = db.selectFrom("proposals").innerJoin("daos", "daos.id", "dao_id").where("stale", "=", mode);
      const rows = await stale.select("dao_id").distinct().where("chain_id", "=", chainId).execute();
      return rows.map((row) => row.dao_id);
    },

    /** Oldest first. If there are too many, the newest. */
    async stale(daoId: number, mode: SyncMode, clocks: Clocks): Promise<Stale[]> {
      const rows = await db
        .selectFrom("proposals")
        .select(["key", "proposal_id", "proposer", "created_at", "dropped", "boundary_clock", "boundary_at"])
        .select((mode === "live" ? BACKING : sql<number>`0`).as("backing"))
        .where("stale", "=", mode)
        .where("dao_id", "=", daoId)
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(MOST_LISTED)
        .execute();
      return rows.reverse().map(({ key, proposer, boundary_clock: clock, ...row }) => ({
        key,
        proposalId: BigInt(row.proposal_id),
        proposer,
        backing: Number(row.backing),
        isNews:
          row.created_at === null || row.dropped === 1 || (clock !== null && (row.boundary_at ?? 0) <= clocks[clock]),
      }));
    },

    /** In the order in which they were made. */
    async whole(keys: string[]): Promise<KnownGovernorProposal[]> {
      const query = selectProposals(db).where("key", "in", keys).orderBy("block_number").orderBy("log_index");
      return (await query.execute()).map(governorProposalFrom);
    },

    /** For when logs may have been missed. */
    async markUnfinished(chainId: number): Promise<void> {
      await db
        .updateTable("proposals")
        .set({ stale: "live" })
        .where("state", "in", LIVE_STATES)
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .execute();
    },

    /** Has a proposal read again, if its chain has moved on since it last was. */
    async markOutrun(key: string, block: number): Promise<void> {
      await db
        .updateTable("proposals")
        .set({ stale: "live" })
        .where("key", "=", key)
        .where("stale", "is", null)
        .where("status_block", "<", block)
        .execute();
    },

    async markStale(key: string): Promise<void> {
      await db.updateTable("proposals").set({ stale: "live" }).where("key", "=", key).execute();
    },

    /** Stores what was read at `block`. False if the proposal has since passed to the other mode, or is gone. */
    async save(
      proposal: KnownGovernorProposal,
      mode: SyncMode,
      block: number,
      boundary: Boundary | null,
    ): Promise<boolean> {
      const { status, created } = proposal;
      const logsAbove = (table: "votes" | "milestones") =>
        sql`exists (select 1 from ${sql.table(table)} where dao_id = ${proposal.dao.id}
          and proposal_id = ${proposal.id.toString()} and block_number > ${block})`;
      const { numUpdatedRows } = await db
        .updateTable("proposals")
        .set({
          // Logs may have come while it was being read.
          stale: sql`case when ${logsAbove("votes")} or ${logsAbove("milestones")} then 'live' end`,
          audited: 0,
          vote_count: db
            .selectFrom("votes")
            .select(db.fn.countAll<number>().as("count"))
            .where("dao_id", "=", proposal.dao.id)
            .where("proposal_id", "=", proposal.id.toString()),
          state: status?.state ?? null,
          status: status && toJson(status),
          status_block: block,
          created_at: created?.at ?? null,
          created_timepoint: created?.timepoint ?? null,
          boundary_clock: boundary?.clock ?? null,
          boundary_at: boundary?.at ?? null,
        })
        .where("key", "=", proposal.key)
        .where("stale", "=", mode)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },
  };
}
