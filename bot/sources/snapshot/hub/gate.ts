import { setTimeout as sleep } from "node:timers/promises";

/** A little over a minute, since a request arrives later than it is counted. */
const WINDOW_MS = 62_000;
const LOOK_EVERY_MS = 200;

/** Who asks. Each may go on until the last minute's requests, of all lanes, are this share of the limit. */
const LANES = { live: 0.98, member: 0.88, background: 0.7 };

export type Lane = keyof typeof LANES;

export type Gate = ReturnType<typeof createGate>;

/** Keeps the requests to one service under `perMinute` in every minute, and leaves room for the more urgent. */
export function createGate(uptime: () => number, perMinute: number, closing: AbortSignal) {
  const sent: number[] = [];
  let quietUntil = 0;

  function tryEnter(lane: Lane): boolean {
    const time = uptime();
    while ((sent[0] ?? time) <= time - WINDOW_MS) sent.shift();
    if (time < quietUntil || sent.length >= Math.floor(perMinute * LANES[lane])) return false;
    sent.push(time);
    return true;
  }

  return {
    tryEnter,

    /** False if there was no room within that time, or Gavel is stopping. */
    async enter(lane: Lane, patienceMs: number): Promise<boolean> {
      const until = uptime() + patienceMs;
      while (!closing.aborted) {
        if (tryEnter(lane)) return true;
        if (Math.max(uptime(), quietUntil) >= until) return false;
        await sleep(LOOK_EVERY_MS);
      }
      return false;
    },

    /** The service has throttled Gavel, and may have said for how many seconds. */
    pause(retryAfter: string | null): void {
      const seconds = Math.min(Number(retryAfter) > 0 ? Number(retryAfter) : 15, 300);
      quietUntil = uptime() + seconds * 1000;
    },
  };
}
