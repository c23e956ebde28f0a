import type { Visitor } from "../runtime/visitor.ts";

const FADE_MS = 3_600_000;
const MOST_NETWORKS = 10_000;

/** How many calls each network has caused lately. A count fades by a sixtieth each minute. */
export function createShares() {
  /** With the longest unused first. */
  const counts = new Map<string, { calls: number; at: number }>();

  function countOf(network: string, time: number): number {
    const { calls, at } = counts.get(network) ?? { calls: 0, at: time };
    return calls * Math.exp((at - time) / FADE_MS);
  }

  return {
    /** The mean over their networks: a neighbour's use counts for half, and a new address escapes only half. */
    usedBy: (visitor: Visitor, time: number) =>
      visitor.reduce((sum, network) => sum + countOf(network, time) / visitor.length, 0),

    add(visitor: Visitor, calls: number, time: number): void {
      for (const network of visitor) {
        const count = { calls: countOf(network, time) + calls, at: time };
        counts.delete(network);
        counts.set(network, count);
      }
      for (const network of counts.keys()) {
        if (counts.size <= MOST_NETWORKS && countOf(network, time) >= 0.5) break;
        counts.delete(network);
      }
    },
  };
}
