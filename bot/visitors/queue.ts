import { AsyncResource } from "node:async_hooks";
import { setImmediate, setTimeout } from "node:timers/promises";
import { Busy } from "../../governance/refusal.ts";
import { currentVisitor } from "../runtime/visitor.ts";

const AT_ONCE = 2;
/** Work that lasts longer is waiting for the chain, and holds nobody up. */
const LONGEST_TURN_MS = 50;
const MOST_WAITING = 5000;
/** A turn of the event loop that takes longer than this had work in it. */
const IDLE_MS = 0.5;
/** The most that one piece of work is put off for, so that a long history does not stop the dashboard. */
const LONGEST_WAIT_MS = 50;

async function untilIdle(): Promise<void> {
  const began = performance.now();
  for (let at = began; at - began < LONGEST_WAIT_MS; at = performance.now()) {
    await setImmediate();
    if (performance.now() - at < IDLE_MS) return;
  }
}

/**
 * Visitors' work waits here, and starts when the process has nothing else to do. Otherwise each of a card's queries would
 * wait behind those of every request that had come in.
 */
export function createVisitorQueue() {
  /** Each network's work in order. The networks take turns, so one that floods delays mostly itself. */
  const waiting = new Map<string | undefined, (() => Promise<unknown>)[]>();
  const count = { waiting: 0, serving: 0 };

  async function serve(): Promise<void> {
    count.serving++;
    for (const [network, line] of waiting) {
      const start = line.shift();
      waiting.delete(network);
      if (line.length > 0) waiting.set(network, line);
      count.waiting--;
      await Promise.race([start?.(), setTimeout(LONGEST_TURN_MS, undefined, { ref: false })]);
      await untilIdle();
    }
    count.serving--;
  }

  return <Result>(work: () => Promise<Result>): Promise<Result> => {
    if (count.waiting >= MOST_WAITING) {
      return Promise.reject(new Busy("Gavel is getting too many requests from the web. Try again in a minute."));
    }
    return new Promise((resolve, reject) => {
      const network = currentVisitor().at(-1);
      // Bound, so that it is charged to the visitor who asked for it.
      const start = AsyncResource.bind(() => Promise.resolve().then(work).then(resolve, reject));
      waiting.set(network, [...(waiting.get(network) ?? []), start]);
      count.waiting++;
      if (count.serving < AT_ONCE) void serve();
    });
  };
}
