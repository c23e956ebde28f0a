import type { Kysely } from "kysely";
import { LONGEST_NOTICE } from "../../governance/posts/notes.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";

/** The moments, by their sources' clocks, at which proposals have to be looked at again, for a reminder or a warning. */
export function alarmStore(db: Kysely<Schema>) {
  const withDaos = () => db.selectFrom("alarms").innerJoin("daos", "daos.id", "alarms.dao_id");

  return {
    async set({ key, dao }: Proposal, dueAt: number): Promise<void> {
      await db
        .insertInto("alarms")
        .values({ proposal_key: key, dao_id: dao.id, chain_id: dao.chainId, due_at: dueAt })
        .onConflict((conflict) => conflict.column("proposal_key").doUpdateSet({ due_at: dueAt }))
        .execute();
    },

    /** False if none was set. */
    async clear({ key }: Proposal): Promise<boolean> {
      const { numDeletedRows } = await db.deleteFrom("alarms").where("proposal_key", "=", key).executeTakeFirst();
      return numDeletedRows > 0n;
    },

    /** A DAO's open votes whose alarms are set for no later than this, and that no log has ended. */
    async openVotesBy(daoId: number, time: number): Promise<string[]> {
      const rows = await db
        .selectFrom("alarms")
        .innerJoin("proposals", "proposals.key", "alarms.proposal_key")
        .select("key")
        .where("alarms.dao_id", "=", daoId)
        .where("due_at", "<=", time)
        .where("state", "=", "active")
        .where(({ exists, not, selectFrom }) =>
          not(
            exists(
              selectFrom("milestones")
                .select("kind")
                .whereRef("milestones.dao_id", "=", "proposals.dao_id")
                .whereRef("milestones.proposal_id", "=", "proposals.proposal_id")
                .where("kind", "in", ["cancelled", "vetoed", "queued", "executed"]),
            ),
          ),
        )
        .execute();
      return rows.map(({ key }) => key);
    },

    /** The sources that have alarms, on each of their chains. */
    clocks(): Promise<{ source: string; chainId: number }[]> {
      return withDaos().select(["source", "alarms.chain_id as chainId"]).distinct().execute();
    },

    /** The keys of the proposals whose alarms are due. It drops the alarms whose deadline has gone by. */
    async due({ source, chainId }: { source: string; chainId: number }, time: number): Promise<string[]> {
      const due = await withDaos()
        .select(["proposal_key", "due_at"])
        .where("source", "=", source)
        .where("alarms.chain_id", "=", chainId)
        .where("due_at", "<=", time)
        .execute();
      const isLate = ({ due_at }: { due_at: number }) => due_at < time - LONGEST_NOTICE;
      for (const { proposal_key, due_at } of due.filter(isLate)) {
        await db.deleteFrom("alarms").where("proposal_key", "=", proposal_key).where("due_at", "=", due_at).execute();
      }
      return due.filter((alarm) => !isLate(alarm)).map((alarm) => alarm.proposal_key);
    },
  };
}
