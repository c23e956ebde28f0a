import type { Kysely } from "kysely";
import { sql } from "kysely";
import type { Statement } from "../../governance/figures/statements.ts";
import type { Address } from "../../governance/hex.ts";
import type { Schema } from "../schema.ts";

/** What delegates have signed about themselves, and which of that moderators have hidden. No row leads to a member. */
export function statementStore(db: Kysely<Schema>) {
  /** Those that a server has not hidden. With no server, those that none of the DAO's has. */
  function shown(daoId: number, guildId: string | undefined) {
    const servers = db.selectFrom("follows").select("guild_id").where("dao_id", "=", daoId);
    const hidden = db
      .selectFrom("hidden_statements")
      .select("address")
      .where("dao_id", "=", daoId)
      .where("guild_id", "in", guildId ? [guildId] : servers);
    return db
      .selectFrom("statements")
      .select(["statements.address", "name", "text", "signed_at as signedAt"])
      .where("statements.dao_id", "=", daoId)
      .where("name", "!=", "")
      .where("statements.address", "not in", hidden);
  }

  return {
    /** False if the address has signed a later one. */
    async put(daoId: number, address: Address, { name, text, signedAt }: Statement): Promise<boolean> {
      const values = { name, text, signed_at: signedAt };
      const { numInsertedOrUpdatedRows } = await db
        .insertInto("statements")
        .values({ dao_id: daoId, address, ...values })
        .onConflict((conflict) =>
          conflict.columns(["dao_id", "address"]).doUpdateSet(values).where("statements.signed_at", "<=", signedAt),
        )
        .executeTakeFirst();
      return Boolean(numInsertedOrUpdatedRows);
    },

    async of(daoId: number, addresses: Address[], guildId?: string): Promise<Map<Address, Statement>> {
      const rows = await shown(daoId, guildId)
        .where("statements.address", "in", ["", ...addresses])
        .execute();
      return new Map(rows.map(({ address, ...statement }) => [address, statement]));
    },

    /** Those with the most voting power first. */
    ranked(daoId: number, guildId: string, limit: number): Promise<(Statement & { address: Address })[]> {
      return shown(daoId, guildId)
        .leftJoin("powers", (join) =>
          join.onRef("powers.dao_id", "=", "statements.dao_id").onRef("powers.address", "=", "statements.address"),
        )
        .orderBy(sql`coalesce(powers.power, '')`, "desc")
        .orderBy("signed_at")
        .limit(limit)
        .execute();
    },

    async hidden(daoId: number, guildId: string): Promise<Address[]> {
      const rows = await db
        .selectFrom("hidden_statements")
        .select("address")
        .where("dao_id", "=", daoId)
        .where("guild_id", "=", guildId)
        .execute();
      return rows.map(({ address }) => address);
    },

    async hide(daoId: number, guildId: string, address: Address): Promise<void> {
      await db
        .insertInto("hidden_statements")
        .values({ dao_id: daoId, guild_id: guildId, address })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** False if it was not hidden. */
    async show(daoId: number, guildId: string, address: Address): Promise<boolean> {
      const { numDeletedRows } = await db
        .deleteFrom("hidden_statements")
        .where("dao_id", "=", daoId)
        .where("guild_id", "=", guildId)
        .where("address", "=", address)
        .executeTakeFirst();
      return numDeletedRows > 0n;
    },

    /** Deletes those of DAOs that no server follows or can restore. */
    async sweep(): Promise<void> {
      const wanted = db.selectFrom("follows").select("dao_id").union(db.selectFrom("removed_follows").select("dao_id"));
      for (const table of ["statements", "hidden_statements"] as const)
        await db.deleteFrom(table).where("dao_id", "not in", wanted).execute();
    },
  };
}
