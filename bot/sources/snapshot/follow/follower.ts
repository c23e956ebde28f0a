import type { Context } from "../../../runtime/context.ts";
import type { Loop } from "../../../runtime/loop.ts";
import { startLoop } from "../../../runtime/loop.ts";
import type { Hub } from "../hub/hub.ts";
import { HubTrouble, TROUBLE_WORDS } from "../hub/hub.ts";
import { SNAPSHOT } from "../space.ts";
import { createFinaliser } from "./finalise.ts";
import { createHistory } from "./history.ts";
import { createPoll } from "./poll.ts";
import { createReader } from "./read.ts";
import { createSweep } from "./sweep.ts";

const POLL_MS = 4000;
const JOB = "follow Snapshot";

/** One failed poll is nobody's problem. */
const QUIET_FAILURES = 2;

/**
 * Follows every space. Only one process does, so that all of them together keep to one budget. Live work, the sweep and
 * history each have a loop, so that none holds up another.
 */
export function startFollower(context: Context, hub: Hub, onPosts: () => void, pollMs = POLL_MS) {
  const { db, log } = context;
  const reader = createReader(context, hub);
  const sweeper = createSweep(context, hub);
  const finaliser = createFinaliser(context, hub);
  const poll = createPoll(context, hub, {
    deletions: reader.heardOfDeletions,
    settings: sweeper.heardOfSettings,
    gap: sweeper.hurry,
  });
  const loadMore = createHistory(context, hub, onPosts);
  let failures = 0;
  let problem: string | null = null;

  function whileLeading(work: (spaces: { id: number; ref: string }[], wake: () => void) => Promise<void>): Loop {
    const loop: Loop = startLoop(
      async () => {
        const spaces = await db.daos.refsOf(SNAPSHOT);
        if (spaces.length > 0 && (await db.locks.hold(JOB))) await work(spaces, loop.wake);
        else problem = null;
      },
      pollMs,
      (error) => log[error instanceof HubTrouble ? "debug" : "warn"]({ err: error }, `Could not ${JOB}; trying again`),
    );
    return loop;
  }

  function noteFailure(error: unknown): never {
    if (error instanceof HubTrouble && ++failures > QUIET_FAILURES) {
      const words = TROUBLE_WORDS[error.trouble];
      if (words !== problem) log.warn(words);
      problem = words;
    }
    throw error;
  }

  const history = whileLeading(async (_spaces, wake) => {
    // What fails while the hub is down would be taken for the cause.
    if (failures === 0 && (await loadMore())) wake();
  });
  const loops = [
    history,
    whileLeading(async (spaces, wake) => {
      const hasMore = await poll(spaces).catch(noteFailure);
      if (problem) log.info("Snapshot answers again");
      [failures, problem] = [0, null];
      try {
        if (await reader.read()) history.wake();
      } finally {
        onPosts();
        await finaliser.askForDue();
      }
      if (hasMore) wake();
    }),
    whileLeading(sweeper.sweep),
  ];

  return {
    isRetrying: () => failures > 0,
    problem: () => problem,
    loadHistory: history.wake,

    async stop(): Promise<void> {
      await Promise.all(loops.map((loop) => loop.stop()));
      await finaliser.idle();
    },
  };
}
