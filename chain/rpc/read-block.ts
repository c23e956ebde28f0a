import type { Block } from "../chain.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault } from "./fault.ts";
import { parseBlock, toQuantity } from "./parse.ts";
import type { Line, Pool } from "./pool.ts";

/** A URL whose head stands still for this long lets the next one have a turn. */
const STUCK_MS = 60_000;

async function latest({ endpoint, send }: Line): Promise<Block> {
  const block = await send("eth_getBlockByNumber", ["latest", false], parseBlock);
  if (!block) throw new Fault("behind", "the node has no latest block");
  const { abilities } = endpoint;
  // A stuck node answers every request, so nothing else would ever move us off it.
  if (abilities.head.number !== block.number) abilities.head = { number: block.number, since: performance.now() };
  else if (performance.now() - abilities.head.since > STUCK_MS) endpoint.failedAt = performance.now();
  return block;
}

/** `Chain.block` for one pool. */
export function readBlock(pool: Pool, tag: number | "latest"): Promise<Block | null> {
  if (tag === "latest") return pool.run(latest);
  const asked = new Set<Endpoint>();
  return pool.run(async (line) => {
    const again = asked.has(line.endpoint);
    const block = await blockFrom(line, tag);
    asked.add(line.endpoint);
    if (block || again || asked.size === pool.endpoints.length) return block;
    throw new Fault("behind", "the node does not have that block");
  });
}

/** Most nodes answer `null` for a block that they lack, and some answer with an error. */
async function blockFrom(line: Line, number: number): Promise<Block | null> {
  try {
    const block = await line.send("eth_getBlockByNumber", [toQuantity(number), false], parseBlock);
    if (block && block.number !== number) throw new Fault("failed", "the node gave another block than was asked for");
    return block;
  } catch (fault) {
    if (fault instanceof Fault && (fault.kind === "behind" || fault.kind === "pruned")) return null;
    throw fault;
  }
}
