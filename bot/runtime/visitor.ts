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
