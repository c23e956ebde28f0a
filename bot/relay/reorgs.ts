import type { BlockId } from "../../db/stores/cursors.ts";
import { worstCost } from "./quote.ts";
import type { Relayer } from "./relayer.ts";
import { isSigned } from "./sign.ts";

/** Longer than any reorg seen on the chains that Gavel knows. */
const FINAL_AFTER_MS = 3_600_000;

/**
 * Gives a check that puts jobs back in line when their block leaves the chain. Once the follower has passed a job's
 * block, the check asks the node nothing: a reorg would make the follower forget a block that it had.
 */
export function watchReorgs({ db, chain, log, steady }: Relayer): () => Promise<void> {
  /** The highest job's block as last found on the chain, and a block of the follower's that is built on it. */
  let checked: { block: BlockId; under: BlockId } | null = null;

  async function followed(atMost: number): Promise<BlockId | undefined> {
    return (await db.cursors.blocks(chain.id, atMost, 1))[0];
  }

  /** `null` if the node has no block of that number. It may only lag, and after a reorg it will soon have another. */
  async function stands(block: BlockId): Promise<boolean | null> {
    const head = await followed(Number.MAX_SAFE_INTEGER);
    const vouched =
      checked?.block.hash === block.hash && (await followed(checked.under.number))?.hash === checked.under.hash;
    const onChain = vouched ? block : await chain.block(block.number);
    const found = onChain && onChain.hash === block.hash;
    checked = found && head && head.number >= block.number ? { block, under: head } : null;
    return found;
  }

  return async () => {
    for (let job = await db.relays.lastMined(chain.id); job; job = await db.relays.lastMined(chain.id)) {
      if (!job.mined || !isSigned(job)) throw new Error(`Relay job ${job.id} is mined, but has no transaction.`);
      const isStillMined = await stands(job.mined.block);
      if (isStillMined === null) return;
      if (isStillMined) return db.relays.finalise(chain.id, steady() - FINAL_AFTER_MS);
      log.warn({ job: job.id, block: job.mined.block.number }, "A reorg undid a relayed transaction; sending it again");
      const signed = { ...job.signed, at: steady() };
      await db.relays.save({ ...job, state: "sent", signed, mined: null, cost: worstCost(job.terms), endedAt: null });
    }
  };
}
