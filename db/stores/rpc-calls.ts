import { type Kysely, sql } from "kysely";
import type { Schema } from "../schema.ts";

const minuteOf = (ms: number) => Math.floor(ms / 60_000);

/** The calls that each process made in each recent minute, so that a cap holds through restarts and across processes. */
export function rpcCallStore(db: Kysely<Schema>) {
  return {
    async add(chainId: number, process: string, calls: number, now: number): Promise<void> {
      await db
        .insertInto("rpc_calls")
        .values({ chain_id: chainId, process, minute: minuteOf(now), calls })
        .onConflict((conflict) =>
          conflict.columns(["chain_id", "process", "minute"]).doUpdateSet({ calls: sql`rpc_calls.calls + ${calls}` }),
        )
        .execute();
    },

    /** The calls of the last hour that others made, by chain. */
    ofOthers(process: string, now: number): Promise<{ chainId: number; calls: number }[]> {
      return db
        .selectFrom("rpc_calls")
        .select(["chain_id as chainId", sql<number>`cast(sum(calls) as bigint)`.as("calls")])
        .where("process", "!=", process)
        .where("minute", ">=", minuteOf(now) - 60)
        .groupBy("chain_id")
        .execute();
    },

    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("rpc_calls")
        .where("minute", "<", minuteOf(now) - 60)
        .execute();
    },
  };
}
