import type { Kysely } from "kysely";
import type { Hex } from "../../governance/hex.ts";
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
    blocks(chainId: number, number: number, limit = BLOCKS_REMEMBERED): Promise<BlockId[]> {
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

    /** Lets go of all but the recent blocks. */
    async prune(chainId: number, head: number): Promise<void> {
      await hashes(chainId)
        .where("number", "<", head - BLOCKS_REMEMBERED)
        .execute();
    },

    async forgetAbove(chainId: number, number: number): Promise<void> {
      await hashes(chainId).where("number", ">", number).execute();
    },
  };
}
