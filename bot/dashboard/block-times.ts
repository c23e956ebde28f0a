import type { Logged } from "../../db/stores/records.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";

interface DatedBlock {
  block: number;
  time: number;
}

/** A block's time, read off the line between the known blocks on either side. `known` is in rising order. */
function interpolate(known: DatedBlock[], block: number): number {
  let [low, high] = [0, known.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((known[middle]?.block ?? 0) <= block) low = middle;
    else high = middle;
  }
  const [before, after] = [known[low], known[high]];
  if (!before || !after) return 0;
  if (block <= before.block) return before.time;
  if (block >= after.block) return after.time;
  return Math.round(before.time + ((after.time - before.time) * (block - before.block)) / (after.block - before.block));
}

/** Gives each log a time. Only some nodes send one with a log, and asking would cost a call for each block. */
export async function withTimes<Log extends Logged>(context: BotContext, dao: Dao, logs: Log[]) {
  const known: DatedBlock[] = [];
  if (logs.some((log) => log.blockTime === null)) {
    const head = await sourceOf(context, dao).reached(context, dao);
    known.push(
      ...(await context.db.records.datedBlocks(dao.id)),
      ...(head ? [{ block: head.position, time: head.time }] : []),
    );
  }
  return logs.map(({ blockTime, ...log }) => ({
    ...log,
    time: blockTime ?? interpolate(known, log.blockNumber),
    timeEstimated: blockTime === null,
  }));
}
