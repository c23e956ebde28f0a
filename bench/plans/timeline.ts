import { until } from "../support/timing.ts";
import type { DrivenChain } from "./driven-chain.ts";
import type { WatchedBot } from "./watched-bot.ts";

/** Time moves in steps of this length, and a timer fires at the end of the step in which it is due. */
const STEP_MS = 2000;

/** Moves a chain and the Gavels that follow it through time together. */
export function createTimeline(chain: DrivenChain, blockMs: number, epochMs: number, subjects: WatchedBot[]) {
  const subscribers = subjects.filter(({ offer }) => offer.access === "WebSocket");
  let elapsedMs = 0;
  let minedAt = 0;
  let skippedMs = 0;
  let next: (() => Promise<unknown>) | undefined;

  async function mineNext(): Promise<void> {
    const transact = next;
    next = undefined;
    minedAt += blockMs;
    const before = subscribers.map((bot) => bot.pushedBytes());
    await chain.mine(Math.floor((epochMs + minedAt + skippedMs) / 1000), transact);
    const isPushed = () => subscribers.every((bot, index) => bot.pushedBytes() !== before[index]);
    if (transact) await until("each subscription to be told of a log", isPushed, 2);
  }

  async function step(): Promise<void> {
    elapsedMs += STEP_MS;
    while (minedAt + blockMs <= elapsedMs) await mineNext();
    await Promise.all(subjects.map(({ gavel }) => gavel.ask({ elapsedMs })));
  }

  return {
    step,
    now: () => elapsedMs,

    async runTo(ms: number): Promise<void> {
      while (elapsedMs < ms) await step();
    },

    /** Moves only the chain's own time on, to spare the days for which a proposal waits. */
    skipTo(unixSeconds: number): void {
      skippedMs = unixSeconds * 1000 - epochMs - minedAt;
    },

    /** Has the next block hold a transaction that makes the governor log, and gives the time of that block. */
    async inNextBlock(transact: () => Promise<unknown>): Promise<number> {
      const at = minedAt + blockMs;
      next = transact;
      while (next) await step();
      return at;
    },
  };
}
