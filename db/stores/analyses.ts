import { type Kysely, sql } from "kysely";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Analysis } from "../../governance/effects/analysis.ts";
import type { PastRecord } from "../../governance/effects/record.ts";
import type { Address } from "../../governance/hex.ts";
import { labelOf, type ProposalState } from "../../governance/proposals/proposal.ts";
import { fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { proposalsOf } from "./stats.ts";

const MOST_PASSED = 200;
const MOST_DUE = 50;

const IS_SPAM = sql<number>`case when exists (select 1 from folds where proposal_key = proposals.key
  and flood is not null and contends = 0) then 1 else 0 end`;

/** An analysis, and the chain's time at which to work it out again. `null` if never. */
export interface Dated {
  analysis: Analysis | null;
  due: number | null;
}

/** What each proposal does, and when that has to be worked out again. */
export function analysisStore(db: Kysely<Schema>) {
  const daosOn = (chainId: number) => db.selectFrom("daos").select("id").where("chain_id", "=", chainId);
  const dueBy = (chainTime: number) =>
    db
      .selectFrom("proposals")
      .where("insight_due", "<=", chainTime)
      .where("dropped", "=", 0)
      .where("stale", "is", null);
  // One that has no state yet may be being worked out at this moment.
  const outdating = () =>
    db
      .updateTable("proposals")
      .set((eb) => ({ insight_due: 0, outdated: eb("outdated", "+", 1) }))
      .where((eb) => eb("insight_due", "is not", null).or("state", "is", null));

  return {
    /**
     * Stores an analysis, unless the proposal has left that `state` meanwhile. It stays due if it was outdated more
     * often than was `seen` when the work began.
     */
    async save(key: string, state: ProposalState, { analysis, due }: Dated, seen = 0): Promise<boolean> {
      const unlessOutdated = (value: number, otherwise: string) =>
        sql<number>`case when outdated = ${seen} then cast(${value} as bigint) else ${sql.raw(otherwise)} end`;
      const { numUpdatedRows } = await db
        .updateTable("proposals")
        .set({
          ...(analysis && { insight: toJson(analysis) }),
          insight_due: due === null ? null : unlessOutdated(due, "0"),
          outdated: due === null ? 0 : unlessOutdated(0, "outdated"),
        })
        .where("key", "=", key)
        .where("state", "=", state)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    /** Has a DAO's unfinished proposals worked out again, but for the one that is the cause. */
    async outdate(daoId: number, except = ""): Promise<void> {
      await outdating().where("dao_id", "=", daoId).where("key", "!=", except).execute();
    },

    /** The same for those that name an address. */
    async outdateNaming(chainId: number, address: Address): Promise<void> {
      const naming = outdating().where("actions", "like", `%${address.slice(2)}%`);
      await naming.where("dao_id", "in", daosOn(chainId)).execute();
    },

    /** And for those with a payee who may be in history that had not been read. */
    async outdateUnseen(daoId: number): Promise<void> {
      await outdating().where("dao_id", "=", daoId).where("insight", "like", '%"isNew":"unseen"%').execute();
    },

    async dueDaos(chainId: number, chainTime: number): Promise<number[]> {
      const rows = await dueBy(chainTime).where("dao_id", "in", daosOn(chainId)).select("dao_id").distinct().execute();
      return rows.map((row) => row.dao_id);
    },

    /** Those that have passed come first, since the others count what they claim, and a flood's come last. */
    due(daoId: number, chainTime: number): Promise<{ key: string; outdated: number }[]> {
      return dueBy(chainTime)
        .select(["key", "outdated"])
        .where("dao_id", "=", daoId)
        .orderBy(IS_SPAM)
        .orderBy("insight_due")
        .orderBy(sql`case when state in ('succeeded', 'queued') then 0 else 1 end`)
        .orderBy("block_number", "desc")
        .limit(MOST_DUE)
        .execute();
    },

    /** Whether every proposal in a DAO's history has a state, and that history starts where the governor does. */
    async hasAllHistory(daoId: number): Promise<boolean> {
      const unread = proposalsOf(db, daoId).select("key").where("stale", "=", "history");
      const dao = db.selectFrom("daos").select("id").where("id", "=", daoId).where("start_given", "=", 0);
      return (await dao.where(({ not, exists }) => not(exists(unread))).execute()).length > 0;
    },

    /** A DAO's proposals that passed and are not yet executed, newest first. */
    async passed(dao: Dao, except: string): Promise<PastRecord["passed"]> {
      const rows = await proposalsOf(db, dao.id)
        .select(["handle", "insight"])
        .where("state", "in", ["succeeded", "queued"])
        .where("key", "!=", except)
        .orderBy("block_number", "desc")
        .limit(MOST_PASSED)
        .execute();
      return rows.flatMap((row) => {
        const effects = fromNullableJson<Analysis>(row.insight)?.effects;
        return effects ? [{ label: labelOf(row), effects }] : [];
      });
    },
  };
}
