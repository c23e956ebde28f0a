import { setFlagsFromString } from "node:v8";

/**
 * Where memory is plentiful, V8 lets garbage grow to several times what is live: over 400 MB in all while history
 * loads, against about 215 MB with these. It reads both at each collection, so they work on a running process. Call
 * this before the bot's modules load, since loading them is enough to grow the heap.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=30");
}
