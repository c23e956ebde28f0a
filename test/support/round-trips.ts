import { setTimeout as sleep } from "node:timers/promises";
import { startRpcRelay } from "./rpc-relay.ts";

/** Above this share of the time, this process is still at work, and may have more to ask. */
const BUSY = 0.2;

/**
 * A relay that counts round trips in a row. It holds each request until none has come for `quietMs`, and then answers
 * all that it holds. So requests that do not wait for each other count once, however fast the machine is.
 */
export async function startTripCounter(upstream: string, quietMs: number) {
  let held: (() => Promise<unknown>)[] | null = null;
  const relay = await startRpcRelay(upstream, (_, forward) => {
    const { promise, resolve, reject } = Promise.withResolvers<string>();
    const answer = () => forward().then(resolve, reject);
    if (held) held.push(answer);
    else void answer();
    return promise;
  });

  async function untilQuiet(waiting: unknown[]): Promise<void> {
    for (;;) {
      const [count, before] = [waiting.length, performance.eventLoopUtilization()];
      await sleep(quietMs);
      if (waiting.length === count && performance.eventLoopUtilization(before).utilization < BUSY) return;
    }
  }

  return {
    ...relay,

    /** The round trips that `work` waits for, and the calls that were answered in them. */
    async count(work: () => Promise<unknown>): Promise<{ trips: number; calls: number }> {
      const waiting: NonNullable<typeof held> = [];
      const answerAll = () => Promise.all(waiting.splice(0).map((answer) => answer()));
      const counted = { trips: 0, calls: 0 };
      held = waiting;
      const working = work().finally(() => (held = null));
      working.catch(() => {});
      for (await untilQuiet(waiting); held; await untilQuiet(waiting)) {
        counted.trips += Number(waiting.length > 0);
        counted.calls += waiting.length;
        await answerAll();
      }
      await Promise.all([answerAll(), working]);
      return counted;
    },
  };
}
