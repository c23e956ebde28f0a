/** A node or Discord that hangs must not keep the process alive. The outbox makes leaving early safe. */
const DRAIN_MS = 20_000;

/** Waits for SIGINT or SIGTERM, then runs `stop`. Call it before starting, so that an early signal is not lost. */
export function onStopSignal(): (stop: () => Promise<void>) => Promise<void> {
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process.on(signal, () => {
        setTimeout(() => process.exit(0), DRAIN_MS).unref();
        resolve();
      });
    }
  });
  return async (stop) => {
    await signalled;
    await stop();
  };
}
