import { setImmediate } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { DatabaseFault } from "../../db/fault.ts";
import { startLoop } from "./loop.ts";

it("is not woken while its work fails on the database, and goes on when that is mended", async () => {
  const mending = new AbortController();
  let runs = 0;
  async function work() {
    runs++;
    if (!mending.signal.aborted) throw new DatabaseFault("full", mending.signal);
  }
  const loop = startLoop(work, 3_600_000, () => {});
  onTestFinished(loop.stop);
  for (let turn = 0; turn < 20; turn++) await setImmediate().then(loop.wake);
  expect(runs).toBe(1);
  mending.abort();
  await expect.poll(() => runs).toBe(2);
});
