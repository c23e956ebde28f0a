import type { Block, Chain } from "../../chain/chain.ts";
import { RpcUnavailable } from "../../chain/errors.ts";
import { clocksAt } from "../../governance/clock.ts";
import type { Context } from "../context.ts";
import { startLoop } from "../loop.ts";
import { requireBlock } from "./find-fork.ts";
import { startHistory } from "./history.ts";
import type { LogWatcher } from "./log-watcher.ts";
import { problemOf } from "./problem.ts";
import { logReader } from "./read-logs.ts";
import { type Refreshing, refreshStale } from "./refresh.ts";

export interface FollowerOptions {
  pollMs: number;
  confirmations: number;
  watcher: LogWatcher;
  onPosts(): void;
}

export interface Follower {
  /** When it last knew itself level with the chain, and what has stopped it since. */
  health(): { levelAt: number | null; problem: string | null };
  historyProblem(daoId: number): string | null;
  wake(): void;
  stop(): Promise<void>;
}

/** Follows every governor of one chain: live in one loop, and history in another that never holds the first up. */
export function startFollower(context: Context, chain: Chain, options: FollowerOptions): Follower {
  const { db, now } = context;
  const log = context.log.child({ chain: chain.id });
  const logs = logReader({ ...context, log }, chain, options.watcher);
  let tip: Block | undefined;
  let head: Block | undefined;
  let levelAt: number | null = null;
  let problem: string | null = null;
  let stopped = false;

  function refreshing(known: Block): Refreshing {
    return { chain, head: () => head ?? known, onPosts: options.onPosts };
  }

  async function confirmedHead(): Promise<Block> {
    const latest = await requireBlock(chain, "latest");
    if (options.confirmations === 0) return latest;
    if (head && latest.hash === tip?.hash && problem === null) return head;
    const confirmed = await requireBlock(chain, Math.max(0, latest.number - options.confirmations));
    tip = latest;
    return confirmed;
  }

  async function poll(signal: AbortSignal): Promise<void> {
    const daos = await db.daos.watched(chain.id);
    if (daos.length > 0) {
      const candidate = await confirmedHead();
      const cursor = await logs.align(daos, candidate);
      if (!cursor) throw new RpcUnavailable(`The node is at block ${candidate.number}, behind what Gavel has read.`);
      head = candidate;
      await logs.catchUp(daos, cursor, head, signal);
      if (daos.some((dao) => !dao.adopted)) history.wake();
      await db.statuses.markDue(chain.id, clocksAt(head));
      await refreshStale(context, refreshing(head), "live", signal);
    }
    if (problem !== null) log.info("Following the chain again");
    problem = null;
    levelAt = now();
  }

  function reportPoll(error: unknown): void {
    if (stopped) return;
    if (problem === null) log.warn({ err: error }, "Could not follow the chain; trying again");
    problem = problemOf(error);
  }

  const history = startHistory({ ...context, log }, chain, () => head && refreshing(head), options.pollMs);
  const live = startLoop(poll, options.pollMs, reportPoll);
  const unsubscribe = chain.onNewHead(live.wake);

  return {
    health: () => ({ levelAt, problem }),
    historyProblem: history.problem,
    wake() {
      live.wake();
      history.wake();
    },
    async stop() {
      stopped = true;
      unsubscribe();
      await Promise.all([live.stop(), history.stop()]);
    },
  };
}
