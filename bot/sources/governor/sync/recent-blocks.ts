import type { Log } from "../../../../chain/chain.ts";
import { idOf } from "../../../../chain/order-logs.ts";

/** How long after a block's header its logs may take to reach every node behind a URL. */
export const SETTLE_MS = 30_000;
/** The same for a block whose header promised logs that did not come. */
const PROMISED_SETTLE_MS = 600_000;
/** Blocks this far below the head are settled however recently we first saw them, as after downtime. */
export const MAX_UNSETTLED = 256;
/** When to look again at blocks whose headers we never saw, if no new block gives a reason to. */
const SECOND_LOOKS_MS = [1000, 3000, 8000, 15_000];

interface Sighting {
  number: number;
  at: number;
  skipped: boolean;
  promised: boolean;
}

const settleTime = ({ at, promised }: Sighting) => at + (promised ? PROMISED_SETTLE_MS : SETTLE_MS);

/**
 * A node can report a block and then answer "no logs" for it, with no error. So recent blocks are read again with each
 * new one until they have settled. This keeps track of which those are, and of the logs already stored from them.
 */
export function recentBlocks() {
  let sightings: Sighting[] = [];
  let readAt = Number.NEGATIVE_INFINITY;
  const stored = new Map<string, number>();

  return {
    /** Notes a head. `skipped` says that blocks below it went by unseen. */
    saw(head: Omit<Sighting, "at">, now: number): void {
      if (head.number > (sightings.at(-1)?.number ?? -1)) sightings.push({ ...head, at: now });
    },

    /** The highest block that a read begun at `now` leaves no doubt about. */
    settled(head: number, now: number): number {
      const firstOpen = sightings.findIndex((sighting) => settleTime(sighting) > now);
      const lastSettled = firstOpen === -1 ? sightings.at(-1) : sightings[firstOpen - 1];
      return Math.max(lastSettled?.number ?? -1, head - MAX_UNSETTLED);
    },

    /** Whether to read the unsettled blocks again although there is no new one. */
    wantsAnotherLook(now: number): boolean {
      const last = sightings.at(-1);
      if (!last || readAt < last.at) return true;
      if (sightings.some(({ promised, at }) => promised && now - readAt >= (now - at) / 4)) return true;
      const looks = sightings.some(({ skipped }) => skipped) ? SECOND_LOOKS_MS.map((after) => last.at + after) : [];
      return [...looks, settleTime(last)].some((time) => readAt < time && time <= now);
    },

    /** All the logs of each block that has one that is not stored. */
    unstored(logs: Log[]): Log[] {
      if (stored.size === 0) return logs;
      const blocks = new Set(logs.flatMap((log) => (stored.has(idOf(log)) ? [] : log.blockNumber)));
      return logs.filter(({ blockNumber }) => blocks.has(blockNumber));
    },

    /** Notes logs that are now in the database. */
    store(logs: Log[], settled: number): void {
      const blocks = new Set<number>();
      for (const log of logs) {
        blocks.add(log.blockNumber);
        if (log.blockNumber > settled) stored.set(idOf(log), log.blockNumber);
      }
      for (const sighting of sightings) sighting.promised &&= !blocks.has(sighting.number);
    },

    /** Notes that a read begun at `began` has reached the head. */
    finishRead(began: number, settled: number): void {
      readAt = began;
      sightings = sightings.filter(({ number }) => number > settled);
      for (const [id, number] of stored) if (number <= settled) stored.delete(id);
    },

    /** After a reorg, or when DAOs come or go, what was stored can no longer be assumed. */
    forgetAbove(block: number): void {
      sightings = sightings.filter(({ number }) => number <= block);
      stored.clear();
    },
  };
}
