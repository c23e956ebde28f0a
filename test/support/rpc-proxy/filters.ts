import { randomBytes } from "node:crypto";
import { type Answer, type Faults, noSuchMethod, overCap, type RpcCall } from "./faults.ts";
import { type Feed, openFeed } from "./feed.ts";
import { addressesOf, cut, type LogQuery } from "./logs.ts";

export const FILTER_METHODS = ["eth_newFilter", "eth_getFilterChanges", "eth_uninstallFilter"];
const IDLE_MS = 5 * 60_000;

/** A node's log filters. As in geth, they belong to no connection. */
export function createFilters(upstream: string) {
  const filters = new Map<unknown, { feed: Feed; polledAt: number }>();

  function expire(): void {
    for (const [id, { polledAt }] of filters) if (performance.now() - polledAt >= IDLE_MS) filters.delete(id);
  }

  async function install(faults: Faults, query: LogQuery): Promise<Answer> {
    if (addressesOf(query).length > (faults.maxAddresses ?? Infinity)) return overCap(faults);
    const id = `0x${randomBytes(16).toString("hex")}`;
    filters.set(id, { feed: await openFeed(upstream, query, faults), polledAt: performance.now() });
    return { result: id };
  }

  async function poll(faults: Faults, id: unknown): Promise<Answer> {
    const filter = filters.get(id);
    if (!filter) return { failure: { message: "filter not found" } };
    filter.polledAt = performance.now();
    await filter.feed.catchUp(faults);
    const changes = filter.feed.take();
    return { result: faults.silentFilters ? [] : cut(faults, changes) };
  }

  return {
    async answer(faults: Faults, { method, params: [first] }: RpcCall): Promise<Answer> {
      if (faults.noFilters) return noSuchMethod(method);
      expire();
      if (method === "eth_newFilter") return install(faults, first as LogQuery);
      return method === "eth_uninstallFilter" ? { result: filters.delete(first) } : poll(faults, first);
    },
    /** Only the filter last in use: those that a killed client left behind would each cost calls for five minutes. */
    async catchUp(faults: Faults): Promise<void> {
      const [latest] = [...filters.values()].sort((a, b) => b.polledAt - a.polledAt);
      await latest?.feed.catchUp(faults);
    },
    queryOf: (id: unknown): LogQuery => filters.get(id)?.feed.query ?? {},
    drop: (id: unknown): boolean => filters.delete(id),
    dropAll: (): void => filters.clear(),
  };
}
