/** Work that is under way, one piece at a time for each key. A key takes memory only while it has work. */
export function createKeyedPool<Key, Result = void>() {
  const latest = new Map<Key, Promise<Result>>();

  function keep<Own extends Result>(key: Key, work: Promise<Own>): Promise<Own> {
    const kept: Promise<Own> = work.finally(() => latest.get(key) === kept && latest.delete(key));
    latest.set(key, kept);
    return kept;
  }

  return {
    /** Starts the work, or joins what the key has under way. Whoever awaits the last of it finds the key free. */
    run: (key: Key, work: () => Promise<Result>) => latest.get(key) ?? keep(key, work()),
    /** Starts the work once all earlier work for the key has ended, well or badly. */
    enqueue: <Own extends Result>(key: Key, work: () => Promise<Own>) =>
      keep(key, Promise.allSettled([latest.get(key)]).then(work)),
    get: (key: Key) => latest.get(key),
    has: (key: Key) => latest.has(key),
    keys: () => [...latest.keys()],
    size: () => latest.size,
    /** Resolves once nothing is under way, including what starts meanwhile. */
    async idle(): Promise<void> {
      while (latest.size > 0) await Promise.allSettled(latest.values());
    },
  };
}
