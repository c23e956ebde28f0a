import { backOff } from "../../governance/back-off.ts";
import type { FeedKind, Log, LogFeed, LogFilter, News } from "../chain.ts";
import { RpcUnavailable } from "../errors.ts";
import { matches } from "../order-logs.ts";
import { toFilter } from "./ask-logs.ts";
import { Fault, isDefinite } from "./fault.ts";
import { parseLog, parseQuantity } from "./parse.ts";
import type { Line, Pool } from "./pool.ts";
import { field } from "./transport.ts";

/** A URL that turns a feed down is asked again after this long. */
const REFUSED_MS = 3_600_000;
const FIRST_WAIT_MS = 2000;
/** A subscription that has brought more than this since it was last emptied is given up. */
const MOST_WAITING = 10_000;

function parseId(result: unknown): string {
  if (typeof result !== "string" || result === "") throw new TypeError("Not an id");
  return result;
}

function parseNews(filter: LogFilter, result: unknown): News {
  const wanted = matches(filter);
  const news: News = { added: [], removed: [] };
  for (const raw of result as unknown[]) {
    const log: Log = parseLog(raw);
    if (wanted(log)) news[field(raw, "removed") === true ? "removed" : "added"].push(log);
  }
  return news;
}

/** Whether the node behind a feed has got to that block. One that is stuck would bring nothing, and no error. */
async function hasReached(line: Line, block: number): Promise<boolean> {
  const { abilities } = line.endpoint;
  return abilities.head.number >= block || (await line.send("eth_blockNumber", [], parseQuantity)) >= block;
}

async function subscribe(line: Line, filter: LogFilter, onNews: () => void): Promise<LogFeed> {
  let waiting: unknown[] | null = [];
  const id = await line.send("eth_subscribe", ["logs", toFilter(filter)], parseId);
  const stop = line.endpoint.listen(id, {
    onNotice(result) {
      if (waiting && waiting.push(result) > MOST_WAITING) waiting = null;
      onNews();
    },
    onEnd() {
      waiting = null;
      onNews();
    },
  });
  return {
    async take(reached) {
      try {
        return waiting && (await hasReached(line, reached)) ? parseNews(filter, waiting.splice(0)) : null;
      } catch (error) {
        if (error instanceof Fault || error instanceof TypeError) return null;
        throw error;
      }
    },
    close() {
      if (stop()) line.send("eth_unsubscribe", [id], () => {}).catch(() => {});
    },
  };
}

async function installFilter(line: Line, filter: LogFilter): Promise<LogFeed> {
  const id = await line.send("eth_newFilter", [toFilter(filter)], parseId);
  let installed = true;
  return {
    async take(reached) {
      try {
        if (!(await hasReached(line, reached))) return null;
        return await line.send("eth_getFilterChanges", [id], (result) => parseNews(filter, result));
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        // Only a throttled request surely never got to the filter. After any other, what it held may be gone.
        if (fault.kind === "throttled") throw new RpcUnavailable(`${line.endpoint.label}: ${fault.message}.`);
        installed = false;
        return null;
      }
    },
    close() {
      if (installed) line.send("eth_uninstallFilter", [id], () => {}).catch(() => {});
    },
  };
}

/** `Chain.feed` for one pool. A feed lives on one node, so it stays with the URL that opened it. */
export async function openFeed(pool: Pool, kind: FeedKind, filter: LogFilter, onNews: () => void) {
  for (const endpoint of pool.inOrder()) {
    const { feeds } = endpoint.abilities;
    const { failures, retryAt } = feeds[kind];
    if (performance.now() < retryAt || endpoint.problem !== null) continue;
    if (kind === "subscription" && !endpoint.pushes) continue;
    const line = pool.lineTo(endpoint);
    try {
      const feed = await (kind === "filter" ? installFilter(line, filter) : subscribe(line, filter, onNews));
      feeds[kind].failures = 0;
      return feed;
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      // A gateway may turn a method down with a bare HTTP error, which looks like an outage.
      const waitMs = isDefinite(fault) ? REFUSED_MS : backOff(failures, FIRST_WAIT_MS, REFUSED_MS);
      feeds[kind] = { failures: failures + 1, retryAt: performance.now() + waitMs };
    }
  }
  return null;
}
