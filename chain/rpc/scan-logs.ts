import type { Address } from "../../governance/hex.ts";
import { inParts } from "../../governance/in-parts.ts";
import { inAdvance } from "../ask-once.ts";
import type { Log, LogPage, LogQuery } from "../chain.ts";
import { inOrder } from "../order-logs.ts";
import type { Abilities } from "./abilities.ts";
import { askAllLogs } from "./ask-all-logs.ts";
import { askLogs } from "./ask-logs.ts";
import { checkAge, checkWidth, proofFor } from "./check-logs.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, type FaultKind, isDefinite } from "./fault.ts";
import { type Line, type Pool, strikesFor } from "./pool.ts";

/** The last resort of a page that keeps stalling. */
const FEW_ADDRESSES = 10;
/** About 1.5 MB of JSON, which is parsed in one go and holds up everything else for some 10 ms. */
const PAGE_LOGS = 2000;
/** Enough for the whole range, a quarter of it and a single block each to time out. */
const STRIKES = 5;
/** Failures that do not say whether the node or the request is to blame. */
const STALLS: FaultKind[] = ["timeout", "failed", "limited"];

/** The size of one request. */
type Size = Record<"blocks" | "addresses", number>;

/** The stalls that one page has met on one URL, and the last request that stalled. */
interface Stalls {
  strikes: number;
  last: Size | null;
}

/** `Chain.logs` for one pool. What each URL takes is remembered from scan to scan. */
export async function* scanLogs(pool: Pool, query: LogQuery): AsyncIterable<LogPage> {
  let { from, to } = query;
  while (from <= to) {
    const page = await nextPage(pool, { ...query, from, to });
    if (query.newestFirst) to = page.from - 1;
    else from = page.to + 1;
    yield page;
  }
}

/** A URL that has the logs goes before one that has not, and then the one that needs the fewest requests. */
function handicapFor({ from, to, newestFirst }: LogQuery, { blocks, pruned }: Abilities): number {
  if ((newestFirst ? to : from) <= pruned.logs) return Number.MAX_SAFE_INTEGER;
  const cap = blocks.tooMuch === Number.POSITIVE_INFINITY ? blocks.tooMuch : blocks.size;
  // In powers of two, or a small difference would take work from the URL that the operator put first.
  return Math.max(0, Math.floor(Math.log2((to - from + 1) / cap)));
}

function nextPage(pool: Pool, rest: LogQuery): Promise<LogPage> {
  const stalled = new Map<Endpoint, Stalls>();
  const attempt = (line: Line) => {
    const stalls = stalled.get(line.endpoint) ?? { strikes: 0, last: null };
    stalled.set(line.endpoint, stalls);
    return largestPage(line, stalls, rest);
  };
  const handicap = ({ abilities }: Endpoint) => handicapFor(rest, abilities);
  return pool.run(attempt, { background: rest.background, strikes: STRIKES, handicap });
}

/** Asks for less after each refusal, and remembers the size that worked. */
async function largestPage(line: Line, stalls: Stalls, rest: LogQuery): Promise<LogPage> {
  const limits = line.endpoint.abilities;
  const wanted = {
    blocks: Math.min(limits.blocks.size, rest.to - rest.from + 1),
    addresses: Math.min(limits.addresses.size, rest.addresses.length),
  };
  const refused: Partial<Size> = {};
  let size = stalls.last ?? wanted;
  let tooOld = false;

  function shrinkTo(smaller: Size): void {
    if (smaller.blocks < size.blocks) refused.blocks = size.blocks;
    if (smaller.addresses < size.addresses) refused.addresses = size.addresses;
    size = smaller;
  }

  shrinkTo(afterStalls(size, stalls.strikes));
  for (;;) {
    try {
      const page = await fetchPage(line, rest, size);
      limits.pruned.logs = Math.min(limits.pruned.logs, page.from - 1);
      if (size.addresses > 0) limits.addresses.learn(size.addresses, refused.addresses);
      // Where the addresses or the age were the trouble, the blocks were cut for nothing.
      if (!refused.addresses && !tooOld) limits.blocks.learn(size.blocks, refused.blocks, PAGE_LOGS / page.logs.length);
      return page;
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      if (STALLS.includes(fault.kind))
        Object.assign(stalls, { strikes: stalls.strikes + strikesFor(fault), last: size });
      if (fault.kind === "pruned") {
        tooOld = true;
        limits.pruned.logs = Math.max(limits.pruned.logs, firstOf(rest, size));
        // Oldest first, a shorter range would begin with the same block.
        if (!rest.newestFirst) throw fault;
      }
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
function afterRefusal({ blocks, addresses }: Size, limits: Abilities, { kind, message }: Fault): Size | null {
  if (addresses > 1 && kind !== "pruned" && (blocks === 1 || /addresses/i.test(message))) {
    return { blocks, addresses: limits.addresses.below(addresses, message) };
  }
  if (blocks === 1) return null;
  // Each oversized reply is a long download, so come down faster.
  return { blocks: kind === "oversized" ? Math.ceil(blocks / 8) : limits.blocks.below(blocks, message), addresses };
}

const firstOf = (rest: LogQuery, { blocks }: Size) => (rest.newestFirst ? rest.to - blocks + 1 : rest.from);

async function fetchPage(line: Line, rest: LogQuery, size: Size): Promise<LogPage> {
  const from = firstOf(rest, size);
  const to = from + size.blocks - 1;
  const proof = rest.knownAt === undefined ? null : proofFor(line.endpoint.abilities, rest.knownAt);
  const ageCheck = proof && inAdvance(checkAge(line, proof, rest, from));
  // Only a node that has been caught hiding old logs is likely to fail that check, and so waste the page.
  if (proof && proof.hidesTo >= rest.from) await ageCheck;
  const parts: Log[][] = [];
  try {
    for (const addresses of groups([...new Set(rest.addresses)], size.addresses)) {
      const filter = { addresses, topics: rest.topics };
      parts.push(await (proof ? askAllLogs(line, proof, filter, from, to) : askLogs(line, filter, from, to)));
    }
  } finally {
    await ageCheck;
  }
  const page = { from, to, logs: inOrder(parts.flat()) };
  if (proof) await checkWidth(line, proof, rest, page);
  return page;
}

/** No addresses make one request without that filter. */
function groups(addresses: Address[], size: number): Address[][] {
  return addresses.length === 0 ? [[]] : inParts(addresses, size);
}
