import { type Block, type Chain, type Log, requireBlock } from "../../../../chain/chain.ts";
import { RpcUnavailable } from "../../../../chain/errors.ts";
import type { Database } from "../../../../db/database.ts";
import type { BlockId } from "../../../../db/stores/cursors.ts";

const RECENT = 1024;

export async function isOnChain(chain: Chain, head: Block, { number, hash }: BlockId): Promise<boolean> {
  if (number === head.number) return hash === head.hash;
  if (number === head.number - 1) return hash === head.parentHash;
  if (head.number - number <= RECENT) return hash === (await requireBlock(chain, number)).hash;
  // A node may have thrown so old a header away, and no reorg is that deep.
  return hash === ((await chain.block(number))?.hash ?? hash);
}

/**
 * During a reorg, one URL can give the head of one branch and the logs of another, and no later header would show it.
 * One reply is all of one branch, so its newest log speaks for the rest.
 */
export async function requireSameBranch(chain: Chain, head: Block, newest: Log): Promise<void> {
  if (await isOnChain(chain, head, { number: newest.blockNumber, hash: newest.blockHash })) return;
  throw new RpcUnavailable(`The node's logs and headers disagree about block ${newest.blockNumber}.`);
}

/**
 * The last remembered block that `head` descends from, if a later one has been replaced, or -1 if none is left.
 * `null`: no reorg.
 */
export async function findFork(db: Database, chain: Chain, head: Block): Promise<number | null> {
  const [newest] = await db.cursors.blocks(chain.id, head.number, 1);
  if (!newest || (await isOnChain(chain, head, newest))) return null;

  const blocks = await db.cursors.blocks(chain.id, head.number);
  let replaced = 0;
  let kept = blocks.length;
  while (kept - replaced > 1) {
    const middle = (replaced + kept) >> 1;
    if (await isOnChain(chain, head, blocks[middle] ?? newest)) kept = middle;
    else replaced = middle;
  }
  return blocks[kept]?.number ?? -1;
}
