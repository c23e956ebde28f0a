import { backOff } from "../../governance/back-off.ts";
import type { Context } from "./context.ts";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 15_000;

/** Keeps what has failed from being tried again for a time, which doubles with each failure in a row. */
export function createSetbacks<Key>(uptime: () => number, firstMs: number, longestMs: number) {
  const setbacks = new Map<Key, { failures: number; retryAt: number }>();
  const failures = (key: Key) => setbacks.get(key)?.failures ?? 0;
  const isResting = (key: Key) => (setbacks.get(key)?.retryAt ?? Number.NEGATIVE_INFINITY) > uptime();
  return {
    failures,
    isResting,
    resting: () => [...setbacks.keys()].filter(isResting),
    /** Returns how many failures in a row that makes. */
    note(key: Key, atMostMs = longestMs): number {
      const earlier = failures(key);
      setbacks.set(key, { failures: earlier + 1, retryAt: uptime() + backOff(earlier, firstMs, atMostMs) });
      return earlier + 1;
    },
    /** A wait that counts as no failure. */
    rest: (key: Key, ms = longestMs) => void setbacks.set(key, { failures: 0, retryAt: uptime() + ms }),
    forget: (key: Key) => void setbacks.delete(key),
    clear: () => setbacks.clear(),
  };
}

/** The setbacks of a whole queue, for when the database cannot keep them. Each pause is logged once, with its cause. */
export function createPause({ log, uptime }: Pick<Context, "log" | "uptime">, message: string) {
  const setbacks = createSetbacks<"all">(uptime, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
  const isOn = () => setbacks.isResting("all");
  return {
    isOn,
    /** Nothing has been recorded since the last failure. */
    isWary: () => setbacks.failures("all") > 0,
    /** Work that was under way together fails together, and counts once. */
    fail(error: unknown): void {
      if (isOn()) return;
      log.error({ err: error }, message);
      setbacks.note("all");
    },
    succeed(): void {
      if (!isOn()) setbacks.forget("all");
    },
  };
}
