import type { Kysely, Selectable } from "kysely";
import { sumOf } from "../../governance/counting/fine.ts";
import type { Cast } from "../../governance/counting/result.ts";
import type { Address } from "../../governance/hex.ts";
import type { StoredBallot } from "../../governance/polls/poll-file.ts";
import { fromNullableJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import type { Poll } from "./polls.ts";

export interface KeptBallot extends StoredBallot {
  id: string;
}

function ballotFrom({ id, choice, weight, signed }: Selectable<Schema["poll_ballots"]>): KeptBallot {
  return { id, choice, weight: BigInt(weight), signed: fromNullableJson(signed) };
}

/** Polls' ballots. Whatever changes one takes a transaction. */
export function pollBallotStore(db: Kysely<Schema>) {
  const of = (key: string) => db.selectFrom("poll_ballots").where("poll_key", "=", key);

  async function remove(key: string, id: string): Promise<void> {
    await db.deleteFrom("poll_ballots").where("poll_key", "=", key).where("id", "=", id).execute();
  }

  async function weightOf(key: string, id: string): Promise<bigint> {
    const rows = await db
      .selectFrom("poll_wallets")
      .select("weight")
      .where("poll_key", "=", key)
      .where("ballot_id", "=", id)
      .execute();
    return sumOf(rows.map(({ weight }) => BigInt(weight)));
  }

  return {
    remove,

    async casts(key: string): Promise<Cast[]> {
      const rows = await of(key).select(["choice", "weight"]).execute();
      return rows.map(({ choice, weight }) => ({ choice, weight: BigInt(weight) }));
    },

    all: async (key: string) => (await of(key).selectAll().execute()).map(ballotFrom),
    hasAny: async (key: string) => (await of(key).select("id").limit(1).execute()).length > 0,
    get: async (key: string, id: string) =>
      (await of(key).selectAll().where("id", "=", id).execute()).map(ballotFrom)[0],

    /** A member has one, unless several wallets each sign their own. */
    ofMember: async (key: string, userId: string) =>
      (await of(key).selectAll().where("user_id", "=", userId).execute()).map(ballotFrom),

    async put({ key, daoId }: Poll, userId: string, { id, choice, weight, signed }: KeptBallot): Promise<void> {
      const values = { user_id: userId, choice, weight: `${weight}`, signed: signed && JSON.stringify(signed) };
      await db
        .insertInto("poll_ballots")
        .values({ poll_key: key, dao_id: daoId, id, ...values })
        .onConflict((conflict) => conflict.columns(["poll_key", "id"]).doUpdateSet(values))
        .execute();
    },

    /** Makes these wallets part of one ballot, and of no other. */
    async giveWallets(key: string, id: string, addresses: Address[]): Promise<void> {
      if (addresses.length === 0) return;
      await db
        .updateTable("poll_wallets")
        .set({ ballot_id: id })
        .where("poll_key", "=", key)
        .where("address", "in", addresses)
        .execute();
    },

    /** Gives a ballot the weight that its wallets have now, and deletes it if that is none. */
    async reweigh(key: string, id: string): Promise<void> {
      const weight = await weightOf(key, id);
      if (weight === 0n) return remove(key, id);
      await db
        .updateTable("poll_ballots")
        .set({ weight: `${weight}` })
        .where("poll_key", "=", key)
        .where("id", "=", id)
        .execute();
    },
  };
}
