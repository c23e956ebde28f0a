import { type Kysely, sql } from "kysely";
import type { Address, Hex } from "../../governance/hex.ts";
import { fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";

/** A debt beyond this is let off. It may be the work of a fast clock, and would hold refreshes up for as long. */
const MOST_DEBT_MS = 2 * 86_400_000;

/** Which logs of an index have been read. */
export interface ScanCursor {
  /** The first block that can matter. */
  start: number;
  /** The head at the last reading. */
  block: number;
  hash: Hex;
  /** The contracts whose logs were asked for. Empty means all. */
  addresses: Address[];
  /** Blocks still to read, both ends included, oldest first. */
  unread: [from: number, to: number][];
}

/** An index's figures at one block. */
export interface Reading<Figures> {
  asOf: { block: number; time: number };
  progress: number;
  /** The newest block whose logs had not been read. */
  unreadTo: number | null;
  figures: Figures;
}

/** The state of what is indexed on demand, and the RPC calls spent on it. */
export function scanStore(db: Kysely<Schema>) {
  async function update(daoId: number, index: string, values: Partial<Schema["scans"]>): Promise<boolean> {
    const scan = db.updateTable("scans").where("dao_id", "=", daoId).where("subject", "=", index);
    return (await scan.set(values).executeTakeFirst()).numUpdatedRows > 0n;
  }

  return {
    async get<Figures>(daoId: number, index: string) {
      const row = await db
        .selectFrom("scans")
        .select(["cursor", "reading", "failed"])
        .where("dao_id", "=", daoId)
        .where("subject", "=", index)
        .executeTakeFirst();
      return {
        cursor: fromNullableJson<ScanCursor>(row?.cursor ?? null),
        reading: fromNullableJson<Reading<Figures>>(row?.reading ?? null),
        failed: row?.failed === 1,
      };
    },

    /** Some followed DAOs whose index has never been asked for. */
    async unopened(index: string, limit: number): Promise<number[]> {
      const opened = db.selectFrom("scans").select("dao_id").where("subject", "=", index);
      const follows = db.selectFrom("follows").select("dao_id").distinct().where("dao_id", "not in", opened);
      return (await follows.limit(limit).execute()).map((row) => row.dao_id);
    },

    async open(daoId: number, index: string): Promise<void> {
      await db
        .insertInto("scans")
        .values({ dao_id: daoId, subject: index, failed: 0 })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** False if the scan was deleted meanwhile, with its DAO. */
    saveCursor: (daoId: number, index: string, cursor: ScanCursor) => update(daoId, index, { cursor: toJson(cursor) }),
    saveReading: (daoId: number, index: string, reading: Reading<unknown>) =>
      update(daoId, index, { reading: toJson(reading), failed: 0 }),
    markFailed: (daoId: number, index: string) => update(daoId, index, { failed: 1 }),

    /** How long it will take to earn back what was spent on a chain. */
    async debtMs(chainId: number, now: number): Promise<number> {
      const allowance = db.selectFrom("allowances").select("repaid_ms").where("chain_id", "=", chainId);
      const debt = Math.max(0, ((await allowance.executeTakeFirst())?.repaid_ms ?? 0) - now);
      if (debt <= MOST_DEBT_MS) return debt;
      await db
        .updateTable("allowances")
        .set({ repaid_ms: now + MOST_DEBT_MS })
        .where("chain_id", "=", chainId)
        .execute();
      return MOST_DEBT_MS;
    },

    async addDebt(chainId: number, ms: number, now: number): Promise<void> {
      const from = sql<number>`case when allowances.repaid_ms > ${now} then allowances.repaid_ms else ${now} end`;
      await db
        .insertInto("allowances")
        .values({ chain_id: chainId, repaid_ms: now + ms })
        .onConflict((conflict) => conflict.column("chain_id").doUpdateSet({ repaid_ms: sql`${from} + ${ms}` }))
        .execute();
    },
  };
}
