import type { Kysely } from "kysely";
import { LONGEST_NOTICE } from "../../governance/posts/reminder-time.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import type { Schema } from "../schema.ts";

/** The moments of chain time at which proposals have to be looked at again, for a reminder or a warning. */
export function alarmStore(db: Kysely<Schema>) {
  return {
    async set({ key, dao }: Proposal, dueAt: number): Promise<void> {
      await db
        .insertInto("alarms")
        .values({ proposal_key: key, dao_id: dao.id, chain_id: dao.profile.chainId, due_at: dueAt })
        .onConflict((conflict) => conflict.column("proposal_key").doUpdateSet({ due_at: dueAt }))
        .execute();
    },

    /** False if none was set. */
    async clear({ key }: Proposal): Promise<boolean> {
      const { numDeletedRows } = await db.deleteFrom("alarms").where("proposal_key", "=", key).executeTakeFirst();
      return numDeletedRows > 0n;
    },

    /** Has the follower read each proposal whose alarm is due, and drops the alarms whose deadline has gone by. */
    async ring(): Promise<void> {
      for (const cursor of await db.selectFrom("cursors").selectAll().execute()) {
        const due = await db
          .selectFrom("alarms")
          .select(["proposal_key", "due_at"])
          .where("chain_id", "=", cursor.chain_id)
          .where("due_at", "<=", cursor.block_time)
          .execute();
        for (const { proposal_key, due_at } of due) {
          if (due_at < cursor.block_time - LONGEST_NOTICE) {
            await db
              .deleteFrom("alarms")
              .where("proposal_key", "=", proposal_key)
              .where("due_at", "=", due_at)
              .execute();
            continue;
          }
          await db
            .updateTable("proposals")
            .set({ stale: "live" })
            .where("key", "=", proposal_key)
            .where("stale", "is", null)
            .where("status_block", "<", cursor.block_number)
            .execute();
        }
      }
    },
  };
}
