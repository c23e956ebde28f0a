import type { Kysely, Selectable } from "kysely";
import type { Dao } from "../../governance/daos/dao.ts";
import { VOTED_STATES } from "../../governance/figures/stats.ts";
import type { ProposalName } from "../../governance/figures/treasury.ts";
import type { GovernorStatus } from "../../governance/governor/proposal.ts";
import { labelOf, type ProposalState, type ProposalStatus } from "../../governance/proposals/proposal.ts";
import { fromJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { ballotFrom } from "./proposal-rows.ts";
import { voteCountStore } from "./vote-counts.ts";

export const NAME_COLUMNS = ["key", "proposals.proposal_id", "handle", "title", "state"] as const;

export function nameFrom(
  row: Pick<Selectable<Schema["proposals"]>, "key" | "proposal_id" | "handle" | "title" | "state">,
): ProposalName {
  return { key: row.key, ref: row.proposal_id, label: labelOf(row), title: row.title, state: row.state ?? "unknown" };
}

/** A DAO's proposals that are on the chain. */
export function proposalsOf(db: Kysely<Schema>, daoId: number) {
  return db.selectFrom("proposals").where("proposals.dao_id", "=", daoId).where("dropped", "=", 0);
}

/** Summaries of proposals and votes. */
export function statStore(db: Kysely<Schema>) {
  const count = db.fn.countAll<number>().as("count");
  const countsOf = (daoId: number) =>
    proposalsOf(db, daoId).leftJoin("proposal_counts", (join) =>
      join
        .onRef("proposal_counts.dao_id", "=", "proposals.dao_id")
        .onRef("proposal_counts.proposal_id", "=", "proposals.proposal_id"),
    );

  return {
    ...voteCountStore(db),

    async states(daoId: number): Promise<{ state: ProposalState; count: number }[]> {
      const rows = await proposalsOf(db, daoId).select(["state", count]).groupBy("state").execute();
      return rows.flatMap(({ state, count }) => (state ? [{ state, count }] : []));
    },

    /** How many proposals could be voted on. A cancelled one counts only if somebody did. */
    async votedOn(daoId: number): Promise<number> {
      const opened = proposalsOf(db, daoId).select(count).where("state", "in", VOTED_STATES);
      const cut = countsOf(daoId).select(count).where("state", "in", ["cancelled", "vetoed"]).where("voters", ">", 0);
      return (await opened.executeTakeFirstOrThrow()).count + (await cut.executeTakeFirstOrThrow()).count;
    },

    /** The newest proposals that came to a vote, newest first. */
    async turnouts(dao: Dao, limit: number) {
      const rows = await countsOf(dao.id)
        .select([...NAME_COLUMNS, "ballot", "status", "vote_start", "voters"])
        // As an expression, so that the index by age is used and no more than `limit` rows are read.
        .where((eb) => eb(eb.fn.coalesce("state", eb.val("")), "in", VOTED_STATES))
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(limit)
        .execute();
      return rows.map((row) => {
        const status = fromJson<ProposalStatus & Pick<GovernorStatus, "snapshot">>(row.status ?? "");
        return {
          proposal: nameFrom(row),
          ballot: ballotFrom(dao, row.ballot),
          status,
          /** When voting power is read, on its source's clock. */
          snapshot: `${status.snapshot ?? row.vote_start}`,
          voters: row.voters ?? 0,
        };
      });
    },

    /** How many have ever voted, and how many since the `recent`th newest proposal was made. */
    async voters(daoId: number, recent: number): Promise<{ total: number; active: number }> {
      const proposals = proposalsOf(db, daoId).select("block_number").orderBy("block_number", "desc");
      const made = await proposals
        .limit(1)
        .offset(recent - 1)
        .executeTakeFirst();
      const summary = db.selectFrom("vote_counts").select("voters").where("dao_id", "=", daoId);
      const total = (await summary.executeTakeFirst())?.voters ?? 0;
      if (!made) return { total, active: total };
      const voters = db.selectFrom("voter_counts").select(count).where("dao_id", "=", daoId);
      const active = await voters.where("last_block", ">=", made.block_number).executeTakeFirstOrThrow();
      return { total, active: active.count };
    },
  };
}
