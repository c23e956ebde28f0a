type Closer = () => unknown;

/**
 * Starts several parts, each of which registers how it is closed. `stop` closes them in reverse order, and so does a
 * failure to start.
 */
export async function startAll<Started extends object>(
  start: (onStop: (close: Closer) => void) => Promise<Started>,
): Promise<Started & { stop(): Promise<void> }> {
  const closers: Closer[] = [];
  async function stop(): Promise<void> {
    for (const close of closers.splice(0).reverse()) await close();
  }

  try {
    return { ...(await start((close) => closers.push(close))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
