import type { Address } from "../../governance/hex.ts";
import type { Log, LogPage, LogQuery } from "../chain.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, type FaultKind, isDefinite } from "./fault.ts";
import { createLimit, type Limit } from "./limit.ts";
import { parseLogs, toQuantity } from "./parse.ts";
import { type Pool, strikesFor } from "./pool.ts";

const FIRST_BLOCKS = 500;
const MOST_BLOCKS = 5_000_000;
/** Geth's own cap. */
const MOST_ADDRESSES = 1000;
/** Half of the usual cap on results, and about 4 MB of JSON. */
const PAGE_LOGS = 5000;
/** Enough for the whole range, a quarter of it and a single block each to time out. */
const STRIKES = 5;
/** Failures that do not say whether the node or the request is to blame. */
const STALLS: FaultKind[] = ["timeout", "failed", "limited"];

interface Limits {
  blocks: Limit;
  addresses: Limit;
}

/** The stalls that one page has met on one URL, and the size of the last request that stalled. */
interface Stalls {
  strikes: number;
  blocks: number;
}

/** `Chain.logs` for one pool. What each URL takes is remembered from scan to scan. */
export function createLogScanner(pool: Pool): (query: LogQuery) => AsyncIterable<LogPage> {
  const learnt = new Map<Endpoint, Limits>();

  function nextPage(rest: LogQuery): Promise<LogPage> {
    const stalled = new Map<Endpoint, Stalls>();
    const attempt = (endpoint: Endpoint) => {
      const limits = learnt.get(endpoint) ?? {
        blocks: createLimit(FIRST_BLOCKS, MOST_BLOCKS),
        addresses: createLimit(MOST_ADDRESSES, MOST_ADDRESSES),
      };
      const stalls = stalled.get(endpoint) ?? { strikes: 0, blocks: 0 };
      learnt.set(endpoint, limits);
      stalled.set(endpoint, stalls);
      return largestPage(endpoint, limits, stalls, rest);
    };
    return pool.run(attempt, { background: rest.background, strikes: STRIKES });
  }

  return async function* scan(query) {
    let { from, to } = query;
    while (from <= to) {
      const page = await nextPage({ ...query, from, to });
      if (query.newestFirst) to = page.from - 1;
      else from = page.to + 1;
      yield page;
    }
  };
}

/** Asks for fewer blocks after each refusal, and for fewer addresses once a single block is refused too. */
async function largestPage(endpoint: Endpoint, limits: Limits, stalls: Stalls, rest: LogQuery): Promise<LogPage> {
  let blocks = Math.min(limits.blocks.size, rest.to - rest.from + 1);
  let addresses = Math.min(limits.addresses.size, rest.addresses.length);
  let refusedBlocks: number | null = null;
  let refusedAddresses: number | null = null;
  // One stall may be chance. After two, try much less; after more, the least, to tell a heavy request from an outage.
  if (stalls.strikes >= 2 && stalls.blocks > 1) {
    refusedBlocks = stalls.blocks;
    blocks = stalls.strikes === 2 ? Math.ceil(stalls.blocks / 4) : 1;
  } else if (stalls.blocks === 1) blocks = 1;

  for (;;) {
    try {
      const page = await fetchPage(endpoint, rest, blocks, addresses);
      if (addresses > 0) limits.addresses.learn(addresses, refusedAddresses);
      if (refusedAddresses === null) limits.blocks.learn(blocks, refusedBlocks, PAGE_LOGS / page.logs.length);
      return page;
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      if (STALLS.includes(fault.kind)) Object.assign(stalls, { strikes: stalls.strikes + strikesFor(fault), blocks });
      if (!isDefinite(fault)) throw fault;

      if (addresses > 1 && fault.kind !== "pruned" && (blocks === 1 || /addresses/i.test(fault.message))) {
        refusedAddresses = addresses;
        addresses = limits.addresses.below(addresses, fault.message);
      } else if (blocks > 1) {
        refusedBlocks = blocks;
        // Each oversized reply is a long download, so come down faster.
        blocks = fault.kind === "oversized" ? Math.ceil(blocks / 8) : limits.blocks.below(blocks, fault.message);
      } else throw fault;
    }
  }
}

async function fetchPage(endpoint: Endpoint, rest: LogQuery, blocks: number, addresses: number): Promise<LogPage> {
  const from = rest.newestFirst ? rest.to - blocks + 1 : rest.from;
  const to = from + blocks - 1;
  const filter = { fromBlock: toQuantity(from), toBlock: toQuantity(to), topics: rest.topics };
  const parts: Log[][] = [];
  for (const address of groups([...new Set(rest.addresses)], addresses)) {
    parts.push(await endpoint.send("eth_getLogs", [{ ...filter, address }], parseLogs));
  }
  const logs = parts
    .flat()
    .filter((log) => log.blockNumber >= from && log.blockNumber <= to)
    .sort((a, b) => a.blockNumber - b.blockNumber || a.logIndex - b.logIndex);
  return { from, to, logs };
}

/** No addresses make one request without that filter. */
function groups(addresses: Address[], size: number): (Address[] | undefined)[] {
  if (addresses.length === 0) return [undefined];
  return Array.from({ length: Math.ceil(addresses.length / size) }, (_, i) =>
    addresses.slice(i * size, (i + 1) * size),
  );
}
