import { AsyncResource } from "node:async_hooks";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Database } from "../../db/database.ts";
import { Busy } from "../../governance/refusal.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import { currentVisitor } from "../runtime/visitor.ts";

const MOST_WAITING = 5000;
/** Work that has left the process idle for this long is waiting for the chain, and need not hold up the next. */
const WAITING_MS = 10;
/** Light use never gives way to the bot: half this many milliseconds of work, earned back ten times as slowly. */
const LIGHT = { ms: 600, earningMs: 10 };
/** The bot counts as at work for this long after a query, which bridges its calls to a fast node. */
const AT_WORK_MS = 25;
/** After giving way for this long, as to a long history, visitors get as long to themselves. */
const LONGEST_WAIT_MS = 500;

async function untilDoneOrWaiting(work: Promise<unknown>): Promise<void> {
  const done = work.then(() => true);
  const began = performance.eventLoopUtilization();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (performance.eventLoopUtilization(began).idle < WAITING_MS && performance.now() < deadline) {
    if (await Promise.race([done, setTimeout(WAITING_MS, false)])) return;
  }
}

/**
 * Visitors' work is done one piece at a time, and a crowd's only while the bot has none. Otherwise each of a card's
 * queries would wait behind those of every request that had come in.
 */
export function createVisitorQueue({ db, uptime }: { db: Pick<Database, "onQuery">; uptime(): number }) {
  /** Each network's work in order. The networks take turns, so one that floods delays mostly itself. */
  const waiting = new Map<string | undefined, (() => Promise<unknown>)[]>();
  const use = createRateLimit<"all">(uptime, LIGHT.ms, LIGHT.earningMs);
  let [count, isServing, botWorksUntil, ownUntil] = [0, false, 0, 0];

  db.onQuery(() => {
    if (currentVisitor().length === 0) botWorksUntil = uptime() + AT_WORK_MS;
  });

  async function giveWay(): Promise<void> {
    const began = uptime();
    while (uptime() < botWorksUntil && uptime() > ownUntil) {
      await setTimeout(botWorksUntil - uptime());
      if (uptime() - began > LONGEST_WAIT_MS) ownUntil = uptime() + LONGEST_WAIT_MS;
    }
  }

  async function serve(): Promise<void> {
    isServing = true;
    // What is added meanwhile, or put at the back, is reached by this same loop.
    for (const [network, line] of waiting) {
      const start = line.shift();
      waiting.delete(network);
      if (line.length > 0) waiting.set(network, line);
      count--;
      const began = uptime();
      if (start) await untilDoneOrWaiting(start());
      // Twice, so that what has come from the network is read first.
      await setImmediate().then(() => setImmediate());
      use.charge("all", Math.min(uptime() - began, use.left("all")));
      if (use.left("all") < LIGHT.ms / 2) await giveWay();
    }
    isServing = false;
  }

  return <Result>(work: () => Promise<Result>): Promise<Result> => {
    if (count >= MOST_WAITING) {
      return Promise.reject(new Busy("Gavel is getting too many requests from the web. Try again in a minute."));
    }
    return new Promise((resolve, reject) => {
      const network = currentVisitor().at(-1);
      // Bound, so that it is charged to the visitor who asked for it.
      const start = AsyncResource.bind(() => Promise.resolve().then(work).then(resolve, reject));
      waiting.set(network, [...(waiting.get(network) ?? []), start]);
      count++;
      if (!isServing) void serve();
    });
  };
}
