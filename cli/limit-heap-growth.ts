import { setFlagsFromString } from "node:v8";

/** Without Maglev, V8's smaller compiler, nothing would be left to optimise with. */
const HAS_MAGLEV = Number.parseInt(process.versions.node, 10) >= 24 && ["x64", "arm64"].includes(process.arch);

/**
 * Where memory is plentiful, V8 lets garbage grow to several times what is live, which doubles the process while
 * history loads. It reads these flags as it goes, so they work on a running process; many others would crash it. Call
 * this before the bot's modules load, since loading them is enough to grow the heap.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=30");
  // The compilers work in threads whose memory the C library never gives back: 10 MB for discord.js's HTTP parser alone,
  // and more for JavaScript. Gavel's time goes to SQLite, JSON and the network, so only the hottest code is optimised.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
  if (!HAS_MAGLEV) return;
  setFlagsFromString("--no-turbofan");
  setFlagsFromString("--invocation-count-for-maglev=3000");
}
