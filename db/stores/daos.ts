import { type Insertable, type Kysely, type Selectable, sql } from "kysely";
import type { Dao, DaoIdentity } from "../../governance/daos/dao.ts";
import {
  asGovernorDao,
  GOVERNOR,
  type GovernorDao,
  type GovernorProfile,
  governorIdentity,
} from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import { DAO_FATES, erasedOf } from "../owned-tables.ts";
import type { Schema } from "../schema.ts";

export const DAO_COLUMNS = [
  "daos.identity",
  "daos.profile",
  "daos.added_block",
  "daos.start_block",
  "daos.history_block",
  "daos.history_calls",
] as const;

type Row = Insertable<Schema["daos"]>;

type DaoRow = Omit<
  Selectable<Schema["daos"]>,
  "id" | "source" | "chain_id" | "address" | "start_given" | "audited" | "is_own"
> & {
  dao_id: number;
};

export function daoFrom(row: DaoRow): Dao {
  const profile = JSON.parse(row.profile);
  const identity: DaoIdentity = row.identity === null ? governorIdentity(profile) : JSON.parse(row.identity);
  return {
    ...identity,
    id: row.dao_id,
    profile,
    addedBlock: row.added_block,
    startBlock: row.start_block,
    historyBlock: row.history_block,
    historyCalls: row.history_calls,
  };
}

/** DAOs. One that no server follows keeps its row, so that its id and its posts are known if it returns. */
export function daoStore(db: Kysely<Schema>) {
  const followed = () =>
    db
      .selectFrom("daos")
      .where(({ exists, selectFrom }) =>
        exists(selectFrom("follows").select("dao_id").whereRef("dao_id", "=", "daos.id")),
      );
  const whole = () => followed().select(["id as dao_id", ...DAO_COLUMNS]);
  const update = (id: number) => db.updateTable("daos").where("id", "=", id);

  /** Adds a DAO, or renews what is `told` of one that is followed already. Returns its id. */
  async function put(
    place: Pick<Row, "chain_id" | "address">,
    told: Pick<Row, "source" | "identity" | "profile" | "is_own">,
    history: Pick<Row, "added_block" | "start_block" | "history_block">,
  ): Promise<number> {
    const known = await followed()
      .select("id")
      .where("chain_id", "=", place.chain_id)
      .where("address", "=", place.address)
      .executeTakeFirst();
    const values = { ...told, ...history, start_given: 0, history_calls: null, audited: 0 };
    const { id } = await db
      .insertInto("daos")
      .values({ ...place, ...values })
      .onConflict((conflict) => conflict.columns(["chain_id", "address"]).doUpdateSet(known ? told : values))
      .returning("id")
      .executeTakeFirstOrThrow();
    return id;
  }

  return {
    async get(id: number): Promise<Dao | undefined> {
      const row = await whole().where("id", "=", id).executeTakeFirst();
      return row && daoFrom(row);
    },

    async governor(id: number): Promise<GovernorDao | undefined> {
      const row = await whole().where("id", "=", id).executeTakeFirst();
      return row && asGovernorDao(daoFrom(row));
    },

    /** The DAOs of one source. */
    async of(source: string): Promise<Dao[]> {
      return (await whole().where("source", "=", source).orderBy("id").execute()).map(daoFrom);
    },

    /** The same, as far as a poll needs them. */
    refsOf(source: string) {
      return followed()
        .select(["id", "address as ref", "start_block as startBlock", "history_block as historyBlock"])
        .where("source", "=", source)
        .orderBy("id")
        .execute();
    },

    /** The chains that have governors. */
    async chainIds(): Promise<number[]> {
      const rows = await followed().select("chain_id").where("source", "=", GOVERNOR).distinct().execute();
      return rows.map((row) => row.chain_id);
    },

    /** All that a follower needs on each poll. */
    async watched(chainId: number): Promise<{ id: number; address: Address; adopted: boolean }[]> {
      const rows = await followed()
        .select(["id", "address", "history_block"])
        .where("chain_id", "=", chainId)
        .execute();
      return rows.map(({ id, address, history_block }) => ({ id, address, adopted: history_block !== null }));
    },

    /** Those whose history is still to be read. */
    async unfinished(chainId: number): Promise<GovernorDao[]> {
      const rows = await whole()
        .where("chain_id", "=", chainId)
        .where("history_block", "is not", null)
        .where((eb) => eb.or([eb("start_block", "is", null), eb("history_block", ">", eb.ref("start_block"))]))
        .execute();
      return rows.map(daoFrom).map(asGovernorDao);
    },

    /** Adds a governor, whose history is still to be read. */
    add: (profile: GovernorProfile, head: number) =>
      put(
        { chain_id: profile.chainId, address: profile.address },
        { profile: JSON.stringify(profile) },
        { added_block: head, start_block: null, history_block: null },
      ),

    /** Adds a DAO of any other source, which has reached `position`. With a `start`, its history is still to be read. */
    addOther: (identity: DaoIdentity, profile: unknown, position: number, start?: number) =>
      put(
        { chain_id: 0, address: identity.ref },
        {
          source: identity.source,
          identity: JSON.stringify(identity),
          profile: JSON.stringify(profile),
          is_own: identity.own ? 1 : 0,
        },
        { added_block: position, start_block: start ?? 0, history_block: start === undefined ? 0 : position + 1 },
      ),

    /** Renews what such a DAO's source tells of it. */
    async retell(id: number, identity: DaoIdentity, profile: unknown): Promise<void> {
      await update(id)
        .set({ identity: JSON.stringify(identity), profile: JSON.stringify(profile) })
        .execute();
    },

    /**
     * Records where one server wants history to begin: at a block, or with `null` where the governor does. Unless that
     * server is `alone`, the start only moves back, since another may want what is there.
     */
    async startFrom(id: number, block: number | null, { guildId, alone }: { guildId: string; alone: boolean }) {
      const follow = db.updateTable("follows").where("guild_id", "=", guildId).where("dao_id", "=", id);
      await follow.set({ from_block: block ?? 0 }).execute();
      const start = update(id).set({
        start_block: block,
        start_given: Number(block !== null),
        history_calls: null,
        audited: 0,
      });
      if (block === null) await start.where("start_given", "=", 1).execute();
      else await start.$if(!alone, (query) => query.where("start_block", ">", block)).execute();
    },

    /** Leaves the rest of a history unread because of what it would cost, or with `null` takes it up again. */
    async holdHistory(id: number, calls: number | null): Promise<void> {
      await update(id).set({ history_calls: calls }).execute();
    },

    /** Records where a governor was found to begin, unless a moderator has said meanwhile. */
    async foundStart(id: number, block: number): Promise<void> {
      await update(id).set({ start_block: block }).where("start_block", "is", null).execute();
    },

    /** The follower reads these from `block` on, which leaves all below it to history. */
    async adopt(ids: number[], block: number): Promise<void> {
      for (const batch of batches(ids)) {
        await db.updateTable("daos").set({ history_block: block }).where("id", "in", batch).execute();
      }
    },

    /** Records a page of history. False if that page no longer adjoins what is stored, as after a removal. */
    async extendHistory(id: number, page: { from: number; to: number }): Promise<boolean> {
      const { numUpdatedRows } = await update(id)
        .set({ history_block: page.from, history_calls: sql`nullif(history_calls, 0)` })
        .where("history_block", "=", page.to + 1)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    /** Deletes what was read for a DAO, if no server follows it any more. */
    async clearIfUnfollowed(id: number): Promise<void> {
      if (await followed().select("id").where("id", "=", id).executeTakeFirst()) return;
      await update(id).set({ history_block: null }).execute();
      for (const table of erasedOf(DAO_FATES)) {
        await db.deleteFrom(table).where("dao_id", "=", id).execute();
      }
      await db.deleteFrom("daos").where("id", "=", id).where("is_own", "=", 1).execute();
    },
  };
}
