import { weekOf } from "../../governance/posts/week.ts";
import { type Loop, startSoleLoop } from "../runtime/loop.ts";
import { type BotContext, reachedBy, sourceOf } from "../sources/source.ts";
import { nameVoters } from "./name-voters.ts";

const LOOK_EVERY_MS = 1000;

async function ringAlarms(context: BotContext): Promise<void> {
  const { alarms } = context.db.posts;
  for (const clock of await alarms.clocks()) {
    const reached = await reachedBy(context, clock);
    const keys = await alarms.due(clock, reached.time);
    if (keys.length > 0) await sourceOf(context, clock).reread(context, keys, reached);
  }
}

/**
 * The feed's work that no event starts. An alarm only has its proposal read again: `planPosts` then decides on the
 * notice from what its source says now, so a vote that closed or was cancelled while Gavel was away gets none.
 */
export function startNotices(context: BotContext, feed: Loop) {
  let planned = "";
  async function planWeek(): Promise<void> {
    const week = weekOf(context.now());
    if (week === planned) return;
    await context.db.posts.weekly.add(week, context.now());
    planned = week;
  }
  const loops = [
    startSoleLoop(context, "plan the weekly digests", LOOK_EVERY_MS, planWeek),
    startSoleLoop(context, "look for reminders that are due", LOOK_EVERY_MS, () => ringAlarms(context)),
    startSoleLoop(context, "look up voters' names", LOOK_EVERY_MS, () => nameVoters(context, feed)),
  ];
  return {
    async stop(): Promise<void> {
      await Promise.all(loops.map((loop) => loop.stop()));
    },
  };
}
