import type { Kysely } from "kysely";
import type { Clocks } from "../../governance/clock.ts";
import type { Insight, KnownProposal } from "../../governance/known-proposal.ts";
import { type Boundary, LIVE_STATES } from "../../governance/lifecycle.ts";
import { toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { proposalFrom, selectProposals } from "./proposal-rows.ts";

/** Who reads a status: the follower, or the slower loader of history. */
export type Reader = "live" | "history";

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
            (["timestamp", "block", "l1-block"] as const).map((clock) =>
              eb.and([eb("boundary_clock", "=", clock), eb("boundary_at", "<=", clocks[clock])]),
            ),
          ),
        )
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .execute();
    },

    /** The oldest for the follower and the newest for history, but either way in the order they were made. */
    async stale(chainId: number, reader: Reader, limit: number, offset = 0): Promise<KnownProposal[]> {
      const order = reader === "live" ? "asc" : "desc";
      const rows = await selectProposals(db)
        .where("stale", "=", reader)
        .where("chain_id", "=", chainId)
        .orderBy("block_number", order)
        .orderBy("log_index", order)
        .limit(limit)
        .offset(offset)
        .execute();
      return (reader === "live" ? rows : rows.reverse()).map(proposalFrom);
    },

    /** A proposal that has been settled meanwhile takes no verdict. */
    async saveInsight(key: string, insight: Insight): Promise<void> {
      await db
        .updateTable("proposals")
        .set({ insight: toJson(insight) })
        .where("key", "=", key)
        .where("state", "in", LIVE_STATES)
        .execute();
    },

    /** Stores what was read at `block`. False if the proposal has since passed to the other reader, or is gone. */
    async save(proposal: KnownProposal, reader: Reader, block: number, boundary: Boundary | null): Promise<boolean> {
      const { status, created, insight } = proposal;
      const { numUpdatedRows } = await db
        .updateTable("proposals")
        .set({
          stale: null,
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
          insight: insight && toJson(insight),
          boundary_clock: boundary?.clock ?? null,
          boundary_at: boundary?.at ?? null,
        })
        .where("key", "=", proposal.key)
        .where("stale", "=", reader)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },
  };
}
