import type { Context } from "../runtime/context.ts";
import { type Loop, startSoleLoop } from "../runtime/loop.ts";
import { nameVoters } from "./name-voters.ts";

const LOOK_EVERY_MS = 1000;

/**
 * The feed's work that no event starts. An alarm only has its proposal read again: `planPosts` then decides on the
 * notice from what the contract says now, so a vote that closed or was cancelled while Gavel was away gets none.
 */
export function startNotices(context: Context, feed: Loop) {
  const loops = [
    startSoleLoop(context, "look for reminders that are due", LOOK_EVERY_MS, () => context.db.posts.alarms.ring()),
    startSoleLoop(context, "look up voters' names", LOOK_EVERY_MS, () => nameVoters(context, feed)),
  ];
  return {
    async stop(): Promise<void> {
      await Promise.all(loops.map((loop) => loop.stop()));
    },
  };
}
