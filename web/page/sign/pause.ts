const SHORTEST_MS = 500;
const LONGEST_MS = 15_000;

/** Waits between two polls: longer the longer the wait has lasted, and no longer once the member looks again. */
export function pause(since: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, Math.min(Math.max((Date.now() - since) / 10, SHORTEST_MS), LONGEST_MS));
    document.addEventListener("visibilitychange", wake);
    window.addEventListener("online", wake);

    function wake() {
      clearTimeout(timer);
      document.removeEventListener("visibilitychange", wake);
      window.removeEventListener("online", wake);
      resolve();
    }
  });
}
