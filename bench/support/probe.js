// Loaded into each process under measurement. It is JavaScript because Node's type stripper would add to the memory.
import { subscribe } from "node:diagnostics_channel";
import { readFileSync } from "node:fs";

const SAMPLE_MS = 10;

/** Resident memory but for the program's own files, whose pages the system may drop. Only Linux tells that. */
function privateBytes() {
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/^RssAnon:\s*(\d+)/m.exec(status)?.[1]) * 1024 || process.memoryUsage.rss();
}

if (process.send) {
  let cpu = process.cpuUsage();
  let sampledAt = performance.now();
  let seen = { peakRss: 0, longestStallMs: 0, httpRequests: 0 };

  // The system's own peak is no use: on Linux it starts from that of the parent process.
  const sample = () => {
    const now = performance.now();
    seen.peakRss = Math.max(seen.peakRss, process.memoryUsage.rss());
    seen.longestStallMs = Math.max(seen.longestStallMs, now - sampledAt - SAMPLE_MS);
    sampledAt = now;
  };
  setInterval(sample, SAMPLE_MS).unref();
  subscribe("http.server.request.start", () => seen.httpRequests++);

  // Nothing outlives an interrupted run. Ponder would survive a mere exit.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.on("message", (/** @type {{ collect?: boolean }} */ { collect }) => {
    if (collect === undefined) return;
    sample();
    const { user, system } = process.cpuUsage(cpu);
    if (collect) globalThis.gc?.();
    const { rss, heapUsed } = process.memoryUsage();
    process.send?.({ ...seen, rss, privateRss: privateBytes(), heap: heapUsed, cpuMs: (user + system) / 1000 });
    cpu = process.cpuUsage();
    sampledAt = performance.now();
    seen = { peakRss: 0, longestStallMs: 0, httpRequests: 0 };
  });
  process.channel?.unref();
}
