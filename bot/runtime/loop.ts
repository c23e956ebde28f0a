import { setTimeout as sleep } from "node:timers/promises";
import { type DatabaseFault, isDatabaseFault } from "../../db/fault.ts";
import { backOff } from "../../governance/back-off.ts";
import type { Context } from "./context.ts";

const FIRST_BACK_OFF_MS = 1000;
const LONGEST_BACK_OFF_MS = 30_000;

export interface Loop {
  /** Runs the work now, or again as soon as the run in hand ends. */
  wake(): void;
  /** Resolves once the run in hand has ended. */
  stop(): Promise<void>;
}

/**
 * Runs `work` at once and then every `interval` milliseconds, never twice at a time. `signal` tells long work to wind up. While
 * the work fails on the database it is tried ever more seldom, woken or not, until the database is mended.
 */
export function startLoop(
  work: (signal: AbortSignal) => Promise<void>,
  interval: number | (() => number),
  onError: (error: unknown) => void,
): Loop {
  const stopping = new AbortController();
  let woken = false;
  let endRest = () => {};

  async function attempt(): Promise<DatabaseFault | null> {
    try {
      await work(stopping.signal);
      return null;
    } catch (error) {
      onError(error);
      return isDatabaseFault(error) ? error : null;
    }
  }

  async function run() {
    let faults = 0;
    while (!stopping.signal.aborted) {
      woken = false;
      const began = performance.now();
      const fault = await attempt();
      if (fault) {
        const signal = AbortSignal.any([stopping.signal, fault.mended]);
        await sleep(backOff(faults, FIRST_BACK_OFF_MS, LONGEST_BACK_OFF_MS), undefined, { signal }).catch(() => {});
      }
      faults = fault ? faults + 1 : 0;
      const intervalMs = typeof interval === "number" ? interval : interval();
      // Work that overruns still rests a little, or a failing node would be asked without pause.
      const rest = Math.max(intervalMs - (performance.now() - began), intervalMs / 10);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, woken || stopping.signal.aborted ? 0 : rest);
        endRest = () => {
          clearTimeout(timer);
          setImmediate(resolve);
        };
      });
    }
  }

  const running = run();
  return {
    wake() {
      woken = true;
      endRest();
    },
    stop() {
      stopping.abort();
      endRest();
      return running;
    },
  };
}

/** A loop that only one of the processes on a database runs at a time. Its errors are logged as "Could not `job`". */
export function startSoleLoop(
  { db, log }: Context,
  job: string,
  intervalMs: number,
  work: (signal: AbortSignal) => Promise<void>,
): Loop {
  return startLoop(
    async (signal) => {
      if (await db.locks.hold(job)) await work(signal);
    },
    intervalMs,
    (error) => log.warn({ err: error }, `Could not ${job}; trying again`),
  );
}
