/** Gives each key `burst` units, and earns one of them back every `earningMs`. A key that has them all takes no memory. */
export function createRateLimit<Key>(uptime: () => number, burst: number, earningMs: number) {
  /** When each key has all its units again, with the longest unused first. */
  const wholeAt = new Map<Key, number>();
  const debtMs = (key: Key, time: number) => Math.max(0, (wholeAt.get(key) ?? time) - time);
  const left = (key: Key) => Math.max(0, Math.floor(burst - debtMs(key, uptime()) / earningMs));

  /** For work that is done already, so it can leave the key owing more than `burst`. */
  function charge(key: Key, units: number): void {
    const time = uptime();
    const owedMs = debtMs(key, time) + units * earningMs;
    wholeAt.delete(key);
    for (const [other, at] of wholeAt) {
      if (at > time) break;
      wholeAt.delete(other);
    }
    wholeAt.set(key, time + owedMs);
  }

  return {
    left,
    charge,
    /** Charges only if that many are left, and says whether they were. */
    take(key: Key, units = 1): boolean {
      if (left(key) < units) return false;
      charge(key, units);
      return true;
    },
  };
}
