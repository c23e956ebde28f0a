import type { Kysely } from "kysely";
import type { VerifiedContract } from "../../governance/effects/effect.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";

const HOUR_MS = 3_600_000;
/** Verified code stays as it is. A proxy's can be replaced, and what is not verified may come to be. */
const FRESH_MS = { final: 30 * 24 * HOUR_MS, other: 6 * HOUR_MS };
const SIGNATURES_PER_DAO = 500;
const MOST_WANTED = 200;

/** The names that calls are read with: Sourcify's answers, and the signatures that members have typed. */
export function verifiedStore(db: Kysely<Schema>) {
  return {
    /** What is known of these contracts, and those of them that are to be looked up. */
    async of(chainId: number, addresses: Address[], now: number) {
      const query = db.selectFrom("sources").selectAll().where("chain_id", "=", chainId);
      const rows = addresses.length === 0 ? [] : await query.where("address", "in", addresses).execute();
      const fresh = rows.filter((row) => Math.abs(now - row.checked_ms) < FRESH_MS[row.is_final ? "final" : "other"]);
      const known = rows.flatMap(({ address, source }) => {
        const parsed = fromNullableJson<VerifiedContract>(source);
        return parsed ? [[address, parsed] as const] : [];
      });
      return {
        known: new Map(known),
        unknown: addresses.filter((each) => !fresh.some(({ address }) => address === each)),
      };
    },

    async want(chainId: number, addresses: Address[]): Promise<void> {
      if (addresses.length === 0) return;
      await db
        .insertInto("sources")
        .values(addresses.map((address) => ({ chain_id: chainId, address, wanted: 1 })))
        .onConflict((conflict) => conflict.columns(["chain_id", "address"]).doUpdateSet({ wanted: 1 }))
        .execute();
    },

    wanted(): Promise<{ chainId: number; address: Address }[]> {
      const rows = db.selectFrom("sources").select(["chain_id as chainId", "address"]).where("wanted", "=", 1);
      return rows.orderBy("checked_ms").limit(MOST_WANTED).execute();
    },

    /** Stores an answer, which is `null` for a chain that Sourcify does not know. True if it is news. */
    async save(chainId: number, address: Address, source: VerifiedContract | null, now: number): Promise<boolean> {
      const row = db
        .selectFrom("sources")
        .select("source")
        .where("chain_id", "=", chainId)
        .where("address", "=", address);
      const earlier = (await row.executeTakeFirst())?.source ?? null;
      const isFinal = Boolean(source?.name && !source.isProxy);
      const values = { source: source && toJson(source), is_final: Number(isFinal), checked_ms: now, wanted: 0 };
      await db
        .insertInto("sources")
        .values({ chain_id: chainId, address, ...values })
        .onConflict((conflict) => conflict.columns(["chain_id", "address"]).doUpdateSet(values))
        .execute();
      return values.source !== earlier;
    },

    /** Deletes the answers that no proposal has needed for a month after they went stale. */
    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("sources")
        .where("wanted", "=", 0)
        .where("checked_ms", "<", now - 2 * FRESH_MS.final)
        .execute();
    },

    /** The first name for a selector stands, so that nobody can rename a call that is on a card. */
    async remember(daoId: number, signatures: ReadonlyMap<Hex, string>, now: number): Promise<void> {
      if (signatures.size === 0) return;
      await db
        .insertInto("signatures")
        .values([...signatures].map(([selector, signature]) => ({ dao_id: daoId, selector, signature, added_ms: now })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      const own = db.selectFrom("signatures").select("selector").where("dao_id", "=", daoId);
      const newest = own.orderBy("added_ms", "desc").limit(SIGNATURES_PER_DAO);
      await db.deleteFrom("signatures").where("dao_id", "=", daoId).where("selector", "not in", newest).execute();
    },

    async signatures(daoId: number): Promise<Map<Hex, string>> {
      const rows = await db
        .selectFrom("signatures")
        .select(["selector", "signature"])
        .where("dao_id", "=", daoId)
        .execute();
      return new Map(rows.map(({ selector, signature }) => [selector, signature]));
    },
  };
}
