import type { Address } from "../../governance/hex.ts";
import type { Log, LogPage, LogQuery } from "../chain.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, type FaultKind, isDefinite } from "./fault.ts";
import { createLimit, type Limit } from "./limit.ts";
import { parseLogs, toQuantity } from "./parse.ts";
import { type Pool, strikesFor } from "./pool.ts";

/** Few, since nothing is known yet of how many logs a block has. */
const FIRST_BLOCKS = 100;
const MOST_BLOCKS = 5_000_000;
/** Geth's own cap. */
const MOST_ADDRESSES = 1000;
/** The last resort of a page that keeps stalling. */
const FEW_ADDRESSES = 10;
/** About 1.5 MB of JSON, which is parsed in one go and holds up everything else for some 10 ms. */
const PAGE_LOGS = 2000;
/** Enough for the whole range, a quarter of it and a single block each to time out. */
const STRIKES = 5;
/** Failures that do not say whether the node or the request is to blame. */
const STALLS: FaultKind[] = ["timeout", "failed", "limited"];

interface Limits {
  blocks: Limit;
  addresses: Limit;
}

/** The size of one request. */
type Size = Record<keyof Limits, number>;

/** The stalls that one page has met on one URL, and the last request that stalled. */
interface Stalls {
  strikes: number;
  last: Size | null;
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
      const stalls = stalled.get(endpoint) ?? { strikes: 0, last: null };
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

/** Asks for less after each refusal, and remembers the size that worked. */
async function largestPage(endpoint: Endpoint, limits: Limits, stalls: Stalls, rest: LogQuery): Promise<LogPage> {
  const wanted = {
    blocks: Math.min(limits.blocks.size, rest.to - rest.from + 1),
    addresses: Math.min(limits.addresses.size, rest.addresses.length),
  };
  const refused: Partial<Size> = {};
  let size = stalls.last ?? wanted;

  function shrinkTo(smaller: Size): void {
    if (smaller.blocks < size.blocks) refused.blocks = size.blocks;
    if (smaller.addresses < size.addresses) refused.addresses = size.addresses;
    size = smaller;
  }

  shrinkTo(afterStalls(size, stalls.strikes));
  for (;;) {
    try {
      const page = await fetchPage(endpoint, rest, size);
      if (size.addresses > 0) limits.addresses.learn(size.addresses, refused.addresses);
      // Where the addresses were the trouble, the blocks were cut for nothing.
      if (!refused.addresses) limits.blocks.learn(size.blocks, refused.blocks, PAGE_LOGS / page.logs.length);
      return page;
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      if (STALLS.includes(fault.kind))
        Object.assign(stalls, { strikes: stalls.strikes + strikesFor(fault), last: size });
      const smaller = isDefinite(fault) ? afterRefusal(size, limits, fault) : null;
      if (!smaller) throw fault;
      shrinkTo(smaller);
    }
  }
}

/** One stall may be chance. After two, ask for much less; after more, for the least, to tell size from an outage. */
function afterStalls({ blocks, addresses }: Size, strikes: number): Size {
  if (strikes < 2) return { blocks, addresses };
  if (blocks > 1) return { blocks: strikes === 2 ? Math.ceil(blocks / 4) : 1, addresses };
  return { blocks, addresses: strikes === 2 ? Math.ceil(addresses / 4) : Math.min(addresses, FEW_ADDRESSES) };
}

/** Fewer blocks, then fewer addresses once a single block is refused too. `null` when nothing is left to cut. */
function afterRefusal({ blocks, addresses }: Size, limits: Limits, { kind, message }: Fault): Size | null {
  if (addresses > 1 && kind !== "pruned" && (blocks === 1 || /addresses/i.test(message))) {
    return { blocks, addresses: limits.addresses.below(addresses, message) };
  }
  if (blocks === 1) return null;
  // Each oversized reply is a long download, so come down faster.
  return { blocks: kind === "oversized" ? Math.ceil(blocks / 8) : limits.blocks.below(blocks, message), addresses };
}

async function fetchPage(endpoint: Endpoint, rest: LogQuery, { blocks, addresses }: Size): Promise<LogPage> {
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
