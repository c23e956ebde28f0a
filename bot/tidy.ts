import { eraseDeparted } from "./daos/servers.ts";
import { LINK_KEPT_MS } from "./links/links.ts";
import { SLACK_MS, type SteadyContext } from "./runtime/steady-clock.ts";

/**
 * Deletes what is no longer needed. A time that a fast clock has stored is first brought back to the present, so that
 * what waits for it starts its wait now: it is neither let off nor held up for as long as the clock was wrong.
 */
export async function tidy(context: SteadyContext): Promise<void> {
  const { db, steady } = context;
  await db.transaction(async ({ drafts, links, relays, servers }) => {
    const latest = steady() + SLACK_MS;
    await relays.pullBack(latest, steady());
    await servers.pullBack(latest);
    await drafts.pullBack(latest);
    await links.pullBack(latest + 2 * LINK_KEPT_MS);
  });
  await db.links.sweep(steady());
  await db.drafts.sweep(steady());
  await db.transaction(async ({ sharedDrafts, posts }) => {
    for (const key of await sharedDrafts.sweep(steady())) await posts.redraw(key, "state", context.now());
  });
  await db.removals.sweep(steady());
  await db.statements.sweep();
  await db.relays.sweep(steady());
  await db.verified.sweep(context.now());
  await eraseDeparted(context);
}
