import { setImmediate } from "node:timers/promises";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Context } from "../runtime/context.ts";
import { createKeyedPool } from "../runtime/keyed-pool.ts";

/** About as many as can be counted in a few milliseconds. */
const VOTES_AT_ONCE = 1000;

/** Brings the counts of voters up to date when they are asked for: a few at once, and a backlog behind the scenes. */
export function startCounter({ db, log }: Context) {
  const running = createKeyedPool<number>();
  let stopped = false;
  const countMore = (dao: Dao) => db.transaction(({ stats }) => stats.countMore(dao.id, VOTES_AT_ONCE));

  async function countAll(dao: Dao): Promise<void> {
    do await setImmediate();
    while (!stopped && (await countMore(dao)));
  }

  return {
    /** True if every stored vote is in the summaries. */
    async catchUp(dao: Dao): Promise<boolean> {
      const waiting = await db.stats.backlog(dao.id, VOTES_AT_ONCE + 1);
      if (waiting > VOTES_AT_ONCE) {
        const report = (error: unknown) => log.warn({ err: error, dao: dao.id }, "Could not count votes");
        running.run(dao.id, () => countAll(dao).catch(report));
        return false;
      }
      // Once for those above what is counted, and once for those below.
      if (waiting > 0 && (await countMore(dao))) await countMore(dao);
      return true;
    },

    async stop(): Promise<void> {
      stopped = true;
      await running.idle();
    },
  };
}
