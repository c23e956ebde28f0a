import { type Kysely, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";
import type { Poll } from "./polls.ts";

export interface WeighedWallet {
  address: Address;
  weight: bigint;
  ballotId: string | null;
}

type Amounts = Map<Address, bigint>;

/** What wallets weigh in open polls, and the flows by which that can be worked out. */
export function pollWeightStore(db: Kysely<Schema>) {
  const wallets = (key: string) =>
    db.selectFrom("poll_wallets").select(["address", "weight", "ballot_id as ballotId"]).where("poll_key", "=", key);
  const weighed = (rows: (Omit<WeighedWallet, "weight"> & { weight: string })[]): WeighedWallet[] =>
    rows.map((row) => ({ ...row, weight: BigInt(row.weight) }));

  async function flowsOf(key: string, addresses: Address[]): Promise<Amounts> {
    const flows: Amounts = new Map();
    for (const batch of batches(addresses)) {
      const rows = await db
        .selectFrom("poll_flows")
        .select(["address", "amount"])
        .where("poll_key", "=", key)
        .where("address", "in", batch)
        .execute();
      for (const { address, amount } of rows) flows.set(address, BigInt(amount));
    }
    return flows;
  }

  return {
    /** Of a few wallets, those that have been weighed. */
    of: async (key: string, addresses: Address[]) =>
      addresses.length > 0 ? weighed(await wallets(key).where("address", "in", addresses).execute()) : [],

    all: async (key: string) => weighed(await wallets(key).execute()),

    heaviest: async (key: string, limit: number) =>
      weighed(await wallets(key).orderBy(sql`length(weight)`, "desc").orderBy("weight", "desc").limit(limit).execute()),

    /** The wallets that are linked in a poll's server, and have not been weighed. */
    async unweighed({ key, guildId }: Poll): Promise<Address[]> {
      const rows = await db
        .selectFrom("wallets")
        .select("address")
        .where("guild_id", "=", guildId)
        .where(({ not, exists, selectFrom }) =>
          not(
            exists(
              selectFrom("poll_wallets")
                .select("weight")
                .where("poll_key", "=", key)
                .whereRef("poll_wallets.address", "=", "wallets.address"),
            ),
          ),
        )
        .execute();
      return rows.map(({ address }) => address);
    },

    /** A wallet that has been weighed keeps its weight, unless this is to `replace` it. */
    async put({ key, daoId }: Poll, weights: Amounts, { replace = false } = {}): Promise<void> {
      for (const batch of batches([...weights])) {
        await db
          .insertInto("poll_wallets")
          .values(batch.map(([address, weight]) => ({ poll_key: key, dao_id: daoId, address, weight: `${weight}` })))
          .onConflict((conflict) =>
            replace
              ? conflict.columns(["poll_key", "address"]).doUpdateSet(({ ref }) => ({ weight: ref("excluded.weight") }))
              : conflict.doNothing(),
          )
          .execute();
      }
    },

    flowsOf,

    /** Takes a transaction. */
    async addFlows({ key, daoId }: Poll, flows: Amounts): Promise<void> {
      const before = await flowsOf(key, [...flows.keys()]);
      for (const batch of batches([...flows])) {
        await db
          .insertInto("poll_flows")
          .values(
            batch.map(([address, amount]) => ({
              poll_key: key,
              dao_id: daoId,
              address,
              amount: `${amount + (before.get(address) ?? 0n)}`,
            })),
          )
          .onConflict((conflict) =>
            conflict.columns(["poll_key", "address"]).doUpdateSet(({ ref }) => ({ amount: ref("excluded.amount") })),
          )
          .execute();
      }
    },

    async clearFlows(key: string): Promise<void> {
      await db.deleteFrom("poll_flows").where("poll_key", "=", key).execute();
    },
  };
}
