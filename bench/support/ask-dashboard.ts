// A thread of its own, so that the crowd's work does not delay the stand-in that times the cards.
import { parentPort, workerData } from "node:worker_threads";

const AT_ONCE = 200;
const { url, paths }: { url: string; paths: string[] } = workerData;
const waiting = paths.values();

/** Each comes as a proxy would pass on another visitor, so that no rate limit is met. */
async function visit(visitor: number): Promise<void> {
  for (const path of waiting) {
    const response = await fetch(url + path, { headers: { "x-forwarded-for": `192.0.2.${visitor}` } });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path} answered ${text}`);
  }
}

parentPort?.postMessage("begun");
await Promise.all(Array.from({ length: AT_ONCE }, (_, visitor) => visit(visitor)));
