import { ZeroAddress } from "ethers";
import { blockMsOf } from "../../bot/sources/governor/sync/expected-calls.ts";
import type { Chain, FeedKind, Log, LogFilter } from "../../chain/chain.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { toFilter } from "../../chain/rpc/ask-logs.ts";
import { parseLogs, toQuantity } from "../../chain/rpc/parse.ts";

export const WIDEST_TRIED = 10_000;
const RANGES = [WIDEST_TRIED, 2000, 500, 100, 10, 5, 1];
/** How many of the newest blocks are searched for any log at all. */
const NEWEST = [1, 10, 100];
const OLD_MS = 365 * 86_400_000;
const NO_LOGS = { addresses: [ZeroAddress], topics: [] };

/** What one URL was seen to do. */
export interface Probe extends Record<FeedKind, boolean> {
  /** The most blocks that it searches truly. Infinite if it took the widest range that was tried. */
  widestRange: number;
  /** Whether it answers a wider range with no logs and no error. `null` if there was no log to try that on. */
  hidesLogs: boolean | null;
  /** Those of a year ago, or of the first block of a younger chain. */
  oldLogs: boolean;
  oldState: boolean;
}

/** `null` if the node does not give it, in whatever words. */
function unlessFault<Answer>(asking: Promise<Answer>): Promise<Answer | null> {
  return asking.catch((error: unknown) => {
    if (!isRpcFault(error)) throw error;
    return null;
  });
}

/** One request, where `chain.logs` would work round the very limits that are being looked for. */
function search(chain: Chain, filter: LogFilter, to: number, blocks: number): Promise<unknown> {
  const range = { fromBlock: toQuantity(Math.max(0, to - blocks + 1)), toBlock: toQuantity(to) };
  return chain.request("eth_getLogs", [{ ...range, ...toFilter(filter) }]);
}

async function logsIn(...query: Parameters<typeof search>): Promise<Log[] | null> {
  const found = await unlessFault(search(...query));
  try {
    return parseLogs(found);
  } catch {
    return null;
  }
}

/** The widest of `ranges` that the node takes, or why it will not search one block. */
async function widestTaken(chain: Chain, head: number, ranges: number[]): Promise<number | string> {
  let problem = "";
  for (const blocks of ranges) {
    try {
      await search(chain, NO_LOGS, head, blocks);
      return blocks;
    } catch (error) {
      if (!isRpcFault(error)) throw error;
      problem = error.message;
    }
  }
  return problem;
}

async function recentLog(chain: Chain, head: number): Promise<Log | undefined> {
  for (const blocks of NEWEST) {
    const logs = (await logsIn(chain, { addresses: [], topics: [] }, head, blocks)) ?? [];
    // The more topics, the fewer other logs are like it.
    if (logs.length > 0) return logs.toSorted((a, b) => b.topics.length - a.topics.length)[0];
  }
  return undefined;
}

/** The widest of `ranges` that is not answered with `[]` though it holds a log. `null` if that cannot be tried. */
async function widestTrue(chain: Chain, head: number, ranges: number[]): Promise<number | null> {
  const known = await recentLog(chain, head);
  if (!known) return null;
  const like = { addresses: [known.address], topics: known.topics.map((topic) => [topic]) };
  for (const blocks of ranges) {
    const to = Math.max(known.blockNumber, blocks - 1);
    const logs = await logsIn(chain, like, to, blocks);
    if (logs?.length !== 0) return logs && blocks;
  }
  return null;
}

/** A filter is emptied once too, since behind a load balancer it may be gone by the next request. */
async function offers(chain: Chain, kind: FeedKind): Promise<boolean> {
  const feed = await chain.feed(kind, NO_LOGS, () => {});
  if (!feed) return false;
  return (await unlessFault(feed.take(0)).finally(() => feed.close())) !== null;
}

/** Tries what a chain with one URL can do. Gives the reason instead, if it has no logs at all. */
export async function probeNode(chain: Chain, head: number): Promise<Probe | string> {
  const ranges = [...new Set(RANGES.map((range) => Math.min(range, head + 1)))];
  const taken = await widestTaken(chain, head, ranges);
  if (typeof taken === "string") return taken;
  const proven = await widestTrue(chain, head, ranges.slice(ranges.indexOf(taken)));
  const widest = proven ?? taken;
  const old = Math.min(head, Math.max(1, head - Math.round(OLD_MS / blockMsOf(chain.id))));
  return {
    subscription: await offers(chain, "subscription"),
    filter: await offers(chain, "filter"),
    widestRange: widest === ranges[0] ? Number.POSITIVE_INFINITY : widest,
    hidesLogs: proven === null ? null : proven < taken,
    oldLogs: (await logsIn(chain, NO_LOGS, old, 1)) !== null,
    oldState: (await unlessFault(chain.request("eth_getBalance", [ZeroAddress, toQuantity(old)]))) !== null,
  };
}
