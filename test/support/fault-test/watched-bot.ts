import { vi } from "vitest";
import { startProcessWithClocks } from "../process.ts";
import { onlooker } from "./onlooker.ts";

const HOUR_MS = 3_600_000;
/** Longer than Gavel reads ranges beside a new feed, and than it reads recent blocks again. */
const SETTLE_MS = 31_000;
const HURRY_MS = 30_000;
/** Several of the longest waits between a post's tries, and far less than a step of the clock. */
const MOST_HURRIED_MS = 2 * HOUR_MS;
const PATIENCE = { timeout: 120_000, interval: 75 };

/** The Gavel under test, through all its restarts. The machine's clock stays as it was last set. */
export async function startWatchedBot(world, way) {
  const api = onlooker(world);
  let aheadMs = 0;
  let hurriedMs = 0;
  let running = await startProcessWithClocks(world);

  const headReadings = () =>
    world.rpc.calls.filter(({ method, params }) => method === "eth_getBlockByNumber" && params[0] === "latest").length;

  async function until(what, condition) {
    await vi.waitUntil(condition, PATIENCE).catch((cause) => {
      throw new Error(`Gave up waiting for ${what}. Gavel's log ends:\n${running.output().slice(-4000)}`, { cause });
    });
  }

  return {
    api,
    until,
    running: () => running,
    kill: () => running.kill(),
    async restart(meanwhile) {
      await running.kill();
      await meanwhile?.();
      world.discord.expireNonces();
      running = await startProcessWithClocks(world, aheadMs);
    },
    async setDate(ms) {
      aheadMs = ms;
      const before = Date.now();
      const { date } = await running.setDate(ms);
      if (date < before + ms || date > Date.now() + ms) throw new Error("The process's clock did not step.");
    },
    /** Waits until Gavel has read up to that block, whatever it made of it. */
    reach: (block) => until(`block ${block}`, async () => (await api.lastBlock()) >= block),
    /** Lets time pass until Gavel follows by its way alone, which it would never get to between two kills. */
    async settle() {
      let waitedMs = 0;
      await until(`following by ${way}`, async () => {
        const following = await api.follows(way);
        // A feed that failed it, or that was too busy, Gavel leaves alone for hours.
        const ms = following ? SETTLE_MS : Math.min(SETTLE_MS + waitedMs, HOUR_MS);
        waitedMs += ms;
        await running.skip(ms);
        return following;
      });
      const before = headReadings();
      await until("a whole poll", () => headReadings() >= before + 2);
    },
    skipAhead: () => running.skip(SETTLE_MS),
    /** Hurries a post's next try by moving both clocks, but never so far that one put off by a clock step falls due. */
    async hurry() {
      if (hurriedMs >= MOST_HURRIED_MS) return;
      hurriedMs += HURRY_MS;
      aheadMs += HURRY_MS;
      await running.setDate(aheadMs);
      await running.skip(HURRY_MS);
    },
    /** The first may have begun earlier, so only the second is sure to have seen the chain as it is now. */
    async twoAudits() {
      const before = await api.audits();
      await until("two rounds of the audit", async () => (await api.audits()) >= before + 2);
    },
  };
}
