import type { Chain } from "../../chain/chain.ts";
import { findStartBlock } from "../../chain/detect-governor.ts";
import { GOVERNOR_TOPICS } from "../../chain/events.ts";
import type { Dao } from "../../governance/dao.ts";
import type { Context } from "../context.ts";
import { startLoop } from "../loop.ts";
import { problemOf } from "./problem.ts";
import { readAhead } from "./read-ahead.ts";
import { type Refreshing, refreshStale } from "./refresh.ts";
import { sortLogs } from "./sort-logs.ts";

/** A turn is this many pages, so that one DAO's years of history do not keep another's open votes waiting. */
const PAGES_PER_TURN = 20;
const LONGEST_REST_MS = 5000;
/** A node that has thrown old logs away will not find them again, so it is asked ever more rarely. */
const LONGEST_WAIT_MS = 3_600_000;

async function takeTurn(context: Context, follower: Refreshing, dao: Dao, signal: AbortSignal): Promise<void> {
  const { db } = context;
  const { chain } = follower;
  const { address } = dao.profile;
  // A node that keeps no old state cannot tell when the governor was made, and then there is only block 0.
  if (dao.startBlock === null) return db.daos.foundStart(dao.id, (await findStartBlock(chain, address)) ?? 0);

  const range = { from: dao.startBlock, to: (dao.historyBlock ?? 0) - 1, newestFirst: true, background: true };
  const pages = chain.logs({ addresses: [address], topics: [GOVERNOR_TOPICS], ...range });
  for await (const page of readAhead(pages, PAGES_PER_TURN)) {
    const found = await sortLogs(db, new Map([[address, dao.id]]), page.logs);
    const adjoins = await db.transaction(async ({ daos, events }) => {
      if (!(await daos.extendHistory(dao.id, page))) return false;
      await events.add(found, "history");
      return true;
    });
    // A status that cannot be read stays stale, and is asked for again once the logs are in.
    if (found.proposals.length > 0) await refreshStale(context, follower, "history", signal).catch(() => {});
    if (!adjoins || signal.aborted) return;
  }
}

/**
 * Fills in what happened before each of a chain's DAOs was added, newest first. `follower` gives nothing until the
 * chain's head is known.
 */
export function startHistory(context: Context, chain: Chain, follower: () => Refreshing | undefined, pollMs: number) {
  const { db, log, now } = context;
  const restMs = Math.min(LONGEST_REST_MS, pollMs * 5);
  const setbacks = new Map<number, { problem: string; waitMs: number; retryAt: number }>();

  async function attempt(refreshing: Refreshing, dao: Dao, signal: AbortSignal): Promise<void> {
    try {
      await takeTurn(context, refreshing, dao, signal);
      setbacks.delete(dao.id);
    } catch (error) {
      const earlier = setbacks.get(dao.id);
      if (!earlier) log.warn({ err: error, dao: dao.profile.address }, "Could not load history; trying again");
      const advanced = (await db.daos.get(dao.id))?.historyBlock !== dao.historyBlock;
      const waitMs = earlier && !advanced ? Math.min(earlier.waitMs * 2, LONGEST_WAIT_MS) : restMs;
      setbacks.set(dao.id, { problem: problemOf(error), waitMs, retryAt: now() + waitMs });
    }
  }

  async function load(signal: AbortSignal): Promise<void> {
    const refreshing = follower();
    while (refreshing && !signal.aborted) {
      const daos = (await db.daos.unfinished(chain.id)).filter(({ id }) => (setbacks.get(id)?.retryAt ?? 0) <= now());
      if (daos.length === 0) return refreshStale(context, refreshing, "history", signal);
      for (const dao of daos) if (!signal.aborted) await attempt(refreshing, dao, signal);
    }
  }

  const loop = startLoop(load, restMs, (error) => log.debug({ err: error }, "Could not read an old proposal"));
  return {
    problem: (daoId: number) => setbacks.get(daoId)?.problem ?? null,
    wake() {
      setbacks.clear();
      loop.wake();
    },
    stop: loop.stop,
  };
}
