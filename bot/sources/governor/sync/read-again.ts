import { GOVERNOR_TOPICS } from "../../../../chain/events.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { Gap } from "../../../../governance/governor/findings.ts";
import { type Following, type Level, storeLate } from "./following.ts";

export interface Rereading {
  level: Level;
  mostPages: number;
  /** Stops early if the rest would not fit in `mostPages`, after this many have shown how wide a page is. */
  judgeAfter?: number;
  signal: AbortSignal;
}

/**
 * Reads blocks that the follower has passed, newest first, for all of a chain's DAOs, and closes any gap in them.
 * Returns the block of each log that was not stored.
 */
export async function readAgain(following: Following, range: Gap, { level, signal, ...limits }: Rereading) {
  const { db, chain } = following;
  const daos = (await db.daos.watched(chain.id)).filter(({ adopted }) => adopted);
  if (daos.length === 0) return [];
  const daoIds = new Map(daos.map(({ address, id }) => [address, id]));
  const filter = { addresses: [...daoIds.keys()], topics: [GOVERNOR_TOPICS] };
  const knownAt = await db.events.knownBlock(chain.id);
  const added: number[][] = [];
  for await (const page of chain.logs({ ...filter, ...range, knownAt, newestFirst: true, background: true })) {
    const along = ({ gaps }: Stores) => gaps.close(chain.id, page);
    added.push(await storeLate(following, { level, daoIds, logs: page.logs, along }));
    const left = (page.from - range.from) / (page.to - page.from + 1);
    const tooMany =
      added.length >= (limits.judgeAfter ?? Number.POSITIVE_INFINITY) && added.length + left > limits.mostPages;
    if (added.length >= limits.mostPages || tooMany || signal.aborted) break;
  }
  return added.flat();
}
