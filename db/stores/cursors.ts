import type { Kysely } from "kysely";
import type { Hex } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";

/** Deeper than any reorg seen on the chains that Gavel knows. */
const BLOCKS_REMEMBERED = 1024;

export interface Cursor {
  /** The last block whose logs were read. */
  block: number;
  /** Blocks above this one are read again, in case the node had not yet indexed them. */
  settled: number;
  /** The time of the last head. */
  time: number;
}

/** Of the blocks below the recent ones, one is kept for each doubling of depth. They place the fork of a reset chain. */
const depthOf = (head: number, number: number) => Math.floor(Math.log2(head - number));

export interface BlockId {
  number: number;
  hash: Hex;
}

/** How far each chain has been read, and the hashes by which a reorg is noticed. */
export function cursorStore(db: Kysely<Schema>) {
  const hashes = (chainId: number) => db.deleteFrom("blocks").where("chain_id", "=", chainId);
  return {
    get(chainId: number): Promise<Cursor | undefined> {
      return db
        .selectFrom("cursors")
        .select(["block_number as block", "settled_block as settled", "block_time as time"])
        .where("chain_id", "=", chainId)
        .executeTakeFirst();
    },

    async set(chainId: number, cursor: Cursor): Promise<void> {
      const values = { block_number: cursor.block, settled_block: cursor.settled, block_time: cursor.time };
      await db
        .insertInto("cursors")
        .values({ chain_id: chainId, ...values })
        .onConflict((conflict) => conflict.column("chain_id").doUpdateSet(values))
        .execute();
    },

    /** Remembered blocks at or below `number`, newest first. */
    blocks(chainId: number, number: number, limit = 2 * BLOCKS_REMEMBERED): Promise<BlockId[]> {
      return db
        .selectFrom("blocks")
        .select(["number", "hash"])
        .where("chain_id", "=", chainId)
        .where("number", "<=", number)
        .orderBy("number", "desc")
        .limit(limit)
        .execute();
    },

    async remember(chainId: number, { number, hash }: BlockId): Promise<void> {
      await db
        .insertInto("blocks")
        .values({ chain_id: chainId, number, hash })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** Lets go of all but the recent blocks, and a few ever older ones. */
    async prune(chainId: number, head: number): Promise<void> {
      const old = (await this.blocks(chainId, head - BLOCKS_REMEMBERED - 1)).map(({ number }) => number);
      const spare = old.filter((number, at) => depthOf(head, number) === depthOf(head, old[at + 1] ?? head));
      for (const batch of batches(spare)) await hashes(chainId).where("number", "in", batch).execute();
    },

    /** The last block that the audit has read a second time, or has passed over. */
    async swept(chainId: number): Promise<number | null> {
      const cursor = db.selectFrom("cursors").select("swept_block").where("chain_id", "=", chainId);
      return (await cursor.executeTakeFirst())?.swept_block ?? null;
    },

    async setSwept(chainId: number, block: number): Promise<void> {
      await db.updateTable("cursors").set({ swept_block: block }).where("chain_id", "=", chainId).execute();
    },

    async forgetAbove(chainId: number, number: number): Promise<void> {
      await hashes(chainId).where("number", ">", number).execute();
    },
  };
}
