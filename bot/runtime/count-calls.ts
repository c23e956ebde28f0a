import { randomUUID } from "node:crypto";
import { startLoop } from "./loop.ts";
import type { SteadyContext } from "./steady-clock.ts";

const EVERY_MS = 1000;

/**
 * Keeps the count of capped calls in the database, so that the cap holds through a restart and for several processes
 * together. It resolves once the calls of earlier ones are known.
 */
export async function startCountingCalls({ db, chains, log, steady }: SteadyContext) {
  const process = randomUUID();
  const written = new Map<number, number>();

  async function share(): Promise<void> {
    const capped = chains.list().flatMap(({ id, budget }) => (budget ? { id, budget } : []));
    if (capped.length === 0) return;
    for (const { id, budget } of capped) {
      const spent = budget.spent();
      const unwritten = spent - (written.get(id) ?? 0);
      if (unwritten > 0) await db.rpcCalls.add(id, process, unwritten, steady());
      written.set(id, spent);
    }
    await db.rpcCalls.sweep(steady());
    const others = await db.rpcCalls.ofOthers(process, steady());
    for (const { id, budget } of capped)
      budget.spentElsewhere(others.find(({ chainId }) => chainId === id)?.calls ?? 0);
  }

  const report = (error: unknown) => log.debug({ err: error }, "Could not count RPC calls");
  await share().catch(report);
  const loop = startLoop(share, EVERY_MS, report);
  return {
    async stop(): Promise<void> {
      await loop.stop();
      await share().catch(report);
    },
  };
}
