import { type Kysely, sql } from "kysely";
import type { Gap } from "../../governance/governor/findings.ts";
import type { Schema } from "../schema.ts";

/** The blocks that a chain's follower has passed over, to be read later. */
export function gapStore(db: Kysely<Schema>) {
  /** Newest first. */
  function list(chainId: number): Promise<Gap[]> {
    return db
      .selectFrom("gaps")
      .select(["from_block as from", "to_block as to"])
      .where("chain_id", "=", chainId)
      .orderBy("from_block", "desc")
      .execute();
  }

  /** Puts what `instead` gives in the place of the gaps that touch a range. */
  async function replace(chainId: number, range: Gap, instead: (touched: Gap[]) => Gap[]): Promise<void> {
    const touched = await db
      .deleteFrom("gaps")
      .where("chain_id", "=", chainId)
      .where("from_block", "<=", range.to + 1)
      .where("to_block", ">=", range.from - 1)
      .returning(["from_block as from", "to_block as to"])
      .execute();
    for (const { from, to } of instead(touched)) {
      if (from <= to)
        await db.insertInto("gaps").values({ chain_id: chainId, from_block: from, to_block: to }).execute();
    }
  }

  return {
    list,

    sizes(): Promise<{ chainId: number; count: number }[]> {
      const blocks = sql<number>`cast(sum(to_block - from_block + 1) as bigint)`.as("count");
      return db.selectFrom("gaps").select(["chain_id as chainId", blocks]).groupBy("chain_id").execute();
    },

    add: (chainId: number, gap: Gap) =>
      replace(chainId, gap, (touched) => [
        touched.reduce((all, one) => ({ from: Math.min(all.from, one.from), to: Math.max(all.to, one.to) }), gap),
      ]),

    /** These blocks have been read, or are to be read by the follower. */
    close: (chainId: number, { from, to = Number.MAX_SAFE_INTEGER - 1 }: { from: number; to?: number }) =>
      replace(chainId, { from, to }, (touched) =>
        touched.flatMap((gap) => [
          { from: gap.from, to: Math.min(gap.to, from - 1) },
          { from: Math.max(gap.from, to + 1), to: gap.to },
        ]),
      ),
  };
}
