/** How long to wait after this many earlier failures: twice as long each time, up to `longestMs`. */
export function backOff(failures: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** failures, longestMs);
}
