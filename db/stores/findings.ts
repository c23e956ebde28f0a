import type { Kysely } from "kysely";
import type { Dao } from "../../governance/daos/dao.ts";
import type { FindingKind, RecordHealth } from "../../governance/governor/findings.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";
import { gapStore } from "./gaps.ts";

/** Enough to name some of each kind. A hostile governor can cause any number. */
const MOST_READ = 200;

/** What is known to be wrong with each DAO's record. */
export function findingStore(db: Kysely<Schema>) {
  const of = (daoId: number) =>
    db.selectFrom("findings").where("dao_id", "=", daoId).orderBy("proposal_id").limit(MOST_READ);

  return {
    async add(daoId: number, kind: FindingKind, proposalIds: bigint[]): Promise<void> {
      for (const batch of batches(proposalIds)) {
        await db
          .insertInto("findings")
          .values(batch.map((id) => ({ dao_id: daoId, kind, proposal_id: `${id}` })))
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    },

    /** Of one proposal, or of all. */
    async clear(daoId: number, kinds: FindingKind[], proposalId?: bigint): Promise<void> {
      await db
        .deleteFrom("findings")
        .where("dao_id", "=", daoId)
        .where("kind", "in", kinds)
        .$if(proposalId !== undefined, (query) => query.where("proposal_id", "=", `${proposalId}`))
        .execute();
    },

    async proposalIds(daoId: number, kinds: FindingKind[]): Promise<bigint[]> {
      const rows = await of(daoId).select("proposal_id").distinct().where("kind", "in", kinds).execute();
      return rows.map((row) => BigInt(row.proposal_id));
    },

    async health({ id, chainId, startBlock }: Dao): Promise<RecordHealth> {
      // In the order in which one doubt leads to the next, so that none slips between two reads.
      const gaps = await gapStore(db).list(chainId);
      const dao = await db.selectFrom("daos").select("audited").where("id", "=", id).executeTakeFirst();
      const lead = await of(id).select("kind").where("kind", "=", "lead").limit(1).executeTakeFirst();
      const rows = await of(id).select(["kind", "proposal_id"]).where("kind", "!=", "lead").execute();
      return {
        audited: dao?.audited === 1,
        hasLeads: lead !== undefined,
        findings: rows.map(({ kind, proposal_id }) => ({ kind, proposalId: BigInt(proposal_id) })),
        gaps: gaps.filter(({ to }) => to >= (startBlock ?? 0)),
      };
    },

    /** How many DAOs have a finding, by chain. */
    counts() {
      return db
        .selectFrom("findings")
        .innerJoin("daos", "daos.id", "findings.dao_id")
        .select(["chain_id as chainId", db.fn.count<number>("dao_id").distinct().as("count")])
        .where("kind", "!=", "lead")
        .groupBy("chain_id")
        .execute();
    },
  };
}
