const MAX_AT_ONCE = 16;
const MAX_IN_BACKGROUND = 2;

/** Runs a task when its turn comes. */
export type Gate = <Result>(background: boolean, task: () => Promise<Result>) => Promise<Result>;

/** Caps the requests in flight on one chain. Background ones get few places, and only those that nobody else wants. */
export function createGate(atOnce = MAX_AT_ONCE): Gate {
  const urgent = { running: 0, waiting: [] as (() => void)[] };
  const patient = { running: 0, waiting: [] as (() => void)[] };

  function admit(): void {
    while (urgent.running + patient.running < atOnce) {
      const queue = urgent.waiting.length > 0 || patient.running >= MAX_IN_BACKGROUND ? urgent : patient;
      const start = queue.waiting.shift();
      if (!start) return;
      queue.running++;
      start();
    }
  }

  return async (background, task) => {
    const queue = background ? patient : urgent;
    await new Promise<void>((start) => {
      queue.waiting.push(start);
      admit();
    });
    try {
      return await task();
    } finally {
      queue.running--;
      admit();
    }
  };
}
