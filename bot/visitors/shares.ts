import { AsyncLocalStorage } from "node:async_hooks";

/** The networks that a request came from, such as an IPv6 address's /64 and its /48. They are never stored or logged. */
export type Visitor = string[];

// A charge is made deep inside a link's handler or a cache, none of which should have to know of addresses.
const current = new AsyncLocalStorage<Visitor>();

/** Runs work on a visitor's behalf, with all that it goes on to start. */
export function asVisitor<Result>(visitor: Visitor, work: () => Result): Result {
  return current.run(visitor, work);
}

/** Work that no request from the web started is nobody's. */
export function currentVisitor(): Visitor {
  return current.getStore() ?? [];
}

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
