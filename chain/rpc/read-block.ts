import type { Block, Chain } from "../chain.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault } from "./fault.ts";
import { parseBlock, toQuantity } from "./parse.ts";
import type { Pool } from "./pool.ts";

/** A URL whose head stands still for this long lets the next one have a turn. */
const STUCK_MS = 60_000;

/** `Chain.block` for one pool. */
export function createBlockReader(pool: Pool): Chain["block"] {
  const heads = new Map<Endpoint, { number: number; since: number }>();

  async function latest(endpoint: Endpoint): Promise<Block> {
    const block = await endpoint.send("eth_getBlockByNumber", ["latest", false], parseBlock);
    if (!block) throw new Fault("behind", "the node has no latest block");
    const last = heads.get(endpoint);
    // A stuck node answers every request, so nothing else would ever move us off it.
    if (last?.number !== block.number) heads.set(endpoint, { number: block.number, since: Date.now() });
    else if (Date.now() - last.since > STUCK_MS) endpoint.failedAt = Date.now();
    return block;
  }

  function numbered(number: number): Promise<Block | null> {
    const asked = new Set<Endpoint>();
    return pool.run(async (endpoint) => {
      const again = asked.has(endpoint);
      const block = await blockFrom(endpoint, number);
      asked.add(endpoint);
      if (block || again || asked.size === pool.endpoints.length) return block;
      throw new Fault("behind", "the node does not have that block");
    });
  }

  return (tag) => (tag === "latest" ? pool.run(latest) : numbered(tag));
}

/** Most nodes answer `null` for a block that they lack, and some answer with an error. */
async function blockFrom(endpoint: Endpoint, number: number): Promise<Block | null> {
  try {
    return await endpoint.send("eth_getBlockByNumber", [toQuantity(number), false], parseBlock);
  } catch (fault) {
    if (fault instanceof Fault && (fault.kind === "behind" || fault.kind === "pruned")) return null;
    throw fault;
  }
}
