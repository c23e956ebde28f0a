import { findStartBlock } from "../../chain/detect-governor.ts";
import { GOVERNOR_TOPICS } from "../../chain/events.ts";
import type { Dao } from "../../governance/dao.ts";
import type { Context } from "../context.ts";
import { type Refreshing, refreshStale } from "./refresh.ts";
import { sortLogs } from "./sort-logs.ts";

/** A turn is this many pages, so that one DAO's years of history do not keep another's open votes waiting. */
const PAGES_PER_TURN = 20;

async function takeTurn(context: Context, follower: Refreshing, dao: Dao, signal: AbortSignal): Promise<void> {
  const { db } = context;
  const { chain } = follower;
  const { address } = dao.profile;
  // A node that keeps no old state cannot tell when the governor was made, and then there is only block 0.
  if (dao.startBlock === null) return db.daos.foundStart(dao.id, (await findStartBlock(chain, address)) ?? 0);

  const range = { from: dao.startBlock, to: (dao.historyBlock ?? 0) - 1, newestFirst: true, background: true };
  let pages = 0;
  for await (const page of chain.logs({ addresses: [address], topics: [GOVERNOR_TOPICS], ...range })) {
    const found = await sortLogs(db, new Map([[address, dao.id]]), page.logs);
    const adjoins = await db.transaction(async ({ daos, events }) => {
      if (!(await daos.extendHistory(dao.id, page))) return false;
      await events.add(found, "history");
      return true;
    });
    if (found.proposals.length > 0) await refreshStale(context, follower, "history", signal);
    if (!adjoins || signal.aborted || ++pages === PAGES_PER_TURN) return;
  }
}

/** Fills in what happened before each of a chain's DAOs was added, newest first. `report` hears how each turn went. */
export async function loadHistory(
  context: Context,
  follower: Refreshing,
  report: (daoId: number, error: unknown) => void,
  signal: AbortSignal,
): Promise<void> {
  const failed = new Set<number>();
  while (!signal.aborted) {
    const daos = (await context.db.daos.unfinished(follower.chain.id)).filter((dao) => !failed.has(dao.id));
    if (daos.length === 0) break;
    for (const dao of daos) {
      if (signal.aborted) return;
      try {
        await takeTurn(context, follower, dao, signal);
        report(dao.id, null);
      } catch (error) {
        failed.add(dao.id);
        report(dao.id, error);
      }
    }
  }
  await refreshStale(context, follower, "history", signal);
}
