import { backOff } from "../../governance/back-off.ts";

/** Keeps what has failed from being tried again for a time, which doubles with each failure in a row. */
export function createSetbacks<Key>(uptime: () => number, firstMs: number, longestMs: number) {
  const setbacks = new Map<Key, { failures: number; retryAt: number }>();
  const failures = (key: Key) => setbacks.get(key)?.failures ?? 0;
  return {
    failures,
    isResting: (key: Key) => (setbacks.get(key)?.retryAt ?? 0) > uptime(),
    /** Returns how many failures in a row that makes. */
    note(key: Key, atMostMs = longestMs): number {
      const earlier = failures(key);
      setbacks.set(key, { failures: earlier + 1, retryAt: uptime() + backOff(earlier, firstMs, atMostMs) });
      return earlier + 1;
    },
    /** For the longest time, with no failure. */
    rest: (key: Key) => void setbacks.set(key, { failures: 0, retryAt: uptime() + longestMs }),
    forget: (key: Key) => void setbacks.delete(key),
    clear: () => setbacks.clear(),
  };
}
