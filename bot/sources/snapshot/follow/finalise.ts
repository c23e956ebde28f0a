import type { Context } from "../../../runtime/context.ts";
import { createKeyedPool } from "../../../runtime/keyed-pool.ts";
import { createRateLimit } from "../../../runtime/rate-limit.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import type { Hub } from "../hub/hub.ts";
import { BACKGROUND, LIVE } from "../hub/hub.ts";
import { SNAPSHOT } from "../space.ts";

const AT_ONCE = 16;

/** A proposal that closed longer ago than this is history, and nobody waits for its result. */
const RECENT_SECONDS = 86_400;

/** Asks for the final scores of closed proposals. The hub works them out only when someone does. */
export function createFinaliser({ db, log, now, uptime }: Context, hub: Hub) {
  const asking = createKeyedPool<string>();
  const setbacks = createSetbacks<string>(uptime, 10_000, 86_400_000);
  const oldOnes = createRateLimit<"all">(uptime, 3, 15_000);
  let known = new Set<string>();

  async function ask(daoId: number, ref: string, isRecent: boolean): Promise<void> {
    try {
      await hub.askForScores(isRecent ? { ...LIVE, lane: "member" } : BACKGROUND, ref);
      await db.hubReads.add([{ daoId, kind: "proposal", ref, dueAt: now() }]);
    } catch (error) {
      log.debug({ err: error }, "Could not ask Snapshot for final scores");
    }
    setbacks.note(ref, isRecent ? 300_000 : undefined);
  }

  return {
    /** It does not wait for the answers, which can take a minute. */
    async askForDue(): Promise<void> {
      const time = hub.time();
      const counting = (await db.hubReads.unsettled(SNAPSHOT, time)).filter(
        ({ status }) => status.state === "counting",
      );
      const refs = new Set(counting.map(({ ref }) => ref));
      for (const ref of known.difference(refs)) setbacks.forget(ref);
      known = refs;

      for (const { daoId, ref, status } of counting.sort((a, b) => b.status.closesAt - a.status.closesAt)) {
        if (asking.size() >= AT_ONCE) return;
        const isRecent = time - status.closesAt < RECENT_SECONDS;
        if (asking.has(ref) || setbacks.isResting(ref) || !(isRecent || oldOnes.take("all"))) continue;
        void asking.run(ref, () => ask(daoId, ref, isRecent));
      }
    },

    idle: asking.idle,
  };
}
