import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE_MS = 300_000;

/** How many milliseconds `work` takes. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export async function until(what: string, isDone: () => boolean | Promise<boolean>, everyMs = 20): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await isDone())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(everyMs);
  }
}

/** Counts from 0 at a steady rate. After a delay it catches up, so a slow answer does not ease the load. */
export async function* ticks(everyMs: number, limit = Number.POSITIVE_INFINITY): AsyncGenerator<number> {
  const began = performance.now();
  for (let tick = 0; tick < limit; tick++) {
    const early = began + tick * everyMs - performance.now();
    if (early > 0) await sleep(early);
    yield tick;
  }
}
