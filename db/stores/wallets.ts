import { type Kysely, sql } from "kysely";
import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Schema } from "../schema.ts";

export type MemberId = Pick<Member, "guildId" | "userId">;

/** The rows of one member, in any table that has them. */
export const ofMember = ({ guildId, userId }: MemberId) => sql<boolean>`guild_id = ${guildId} and user_id = ${userId}`;

/** Who owns which wallet. Every question is asked within one server. */
export function walletStore(db: Kysely<Schema>) {
  return {
    async of({ guildId, userId }: MemberId): Promise<Address[]> {
      const rows = await db
        .selectFrom("wallets")
        .select("address")
        .where("guild_id", "=", guildId)
        .where("user_id", "=", userId)
        .orderBy("linked_ms")
        .execute();
      return rows.map((row) => row.address);
    },

    /** Every linked wallet of a server, by its user's id. */
    async inServer(guildId: string): Promise<Map<string, Address[]>> {
      const rows = await db
        .selectFrom("wallets")
        .select(["user_id", "address"])
        .where("guild_id", "=", guildId)
        .execute();
      return new Map(
        [...Map.groupBy(rows, (row) => row.user_id)].map(([userId, own]) => [userId, own.map((row) => row.address)]),
      );
    },

    async ownerOf(guildId: string, address: Address): Promise<MemberId | undefined> {
      return db
        .selectFrom("wallets")
        .select(["guild_id as guildId", "user_id as userId"])
        .where("guild_id", "=", guildId)
        .where("address", "=", address)
        .executeTakeFirst();
    },

    /** Gives the wallet to this member, taking it from any other in the server. */
    async link({ guildId, userId }: MemberId, address: Address, now: number): Promise<void> {
      const owner = { user_id: userId, linked_ms: now };
      await db
        .insertInto("wallets")
        .values({ guild_id: guildId, address, ...owner })
        .onConflict((conflict) => conflict.columns(["guild_id", "address"]).doUpdateSet(owner))
        .execute();
    },

    async unlink({ guildId, userId }: MemberId, addresses: Address[]): Promise<void> {
      await db
        .deleteFrom("wallets")
        .where("guild_id", "=", guildId)
        .where("user_id", "=", userId)
        .where("address", "in", ["", ...addresses])
        .execute();
    },

    /** Deletes a user's wallets in every server, and returns how many there were. */
    async forget(userId: string): Promise<number> {
      const { numDeletedRows } = await db.deleteFrom("wallets").where("user_id", "=", userId).executeTakeFirst();
      return Number(numDeletedRows);
    },
  };
}
