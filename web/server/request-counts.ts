import type { FastifyRateLimitStore } from "@fastify/rate-limit";

/** As many as the plugin's own store keeps. */
const MOST_ADDRESSES = 5000;

type Counted = Parameters<FastifyRateLimitStore["incr"]>[1];

/**
 * Counts requests for the rate limiter. Its own store goes by the wall clock, so after a step back of a day each
 * visitor would have one minute's requests for all of that day.
 */
export class RequestCounts implements FastifyRateLimitStore {
  readonly #windows = new Map<string, { current: number; endsAt: number }>();

  incr(address: string, counted: Counted, windowMs: number): void {
    const now = performance.now();
    const known = this.#windows.get(address);
    const window = known && known.endsAt > now ? known : { current: 0, endsAt: now + windowMs };
    window.current++;
    // Set anew, so that the address that has been quiet longest is the first in the map.
    this.#windows.delete(address);
    this.#windows.set(address, window);
    if (this.#windows.size > MOST_ADDRESSES) this.#windows.delete(this.#windows.keys().next().value ?? address);
    counted(null, { current: window.current, ttl: Math.ceil(window.endsAt - now) });
  }

  child(): RequestCounts {
    return new RequestCounts();
  }
}
