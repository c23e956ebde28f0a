import type { Kysely } from "kysely";
import { erasedOf, SERVER_FATES } from "../owned-tables.ts";
import type { Schema } from "../schema.ts";

/** Servers as wholes: which ones Gavel has data for, and which ones removed it. */
export function serverStore(db: Kysely<Schema>) {
  return {
    async known(): Promise<string[]> {
      const rows = await db
        .selectFrom("follows")
        .select("guild_id")
        .union(db.selectFrom("wallets").select("guild_id"))
        .union(db.selectFrom("role_rules").select("guild_id"))
        .union(db.selectFrom("subscribers").select("guild_id"))
        .execute();
      return rows.map((row) => row.guild_id);
    },

    async markLeft(guildId: string, now: number): Promise<void> {
      await db
        .insertInto("departures")
        .values({ guild_id: guildId, left_ms: now })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** False if the server had not left. */
    async markPresent(guildId: string): Promise<boolean> {
      const { numDeletedRows } = await db.deleteFrom("departures").where("guild_id", "=", guildId).executeTakeFirst();
      return numDeletedRows > 0n;
    },

    /** Brings every later time back to `latest`. */
    async pullBack(latest: number): Promise<void> {
      await db.updateTable("departures").set({ left_ms: latest }).where("left_ms", ">", latest).execute();
    },

    async leftBefore(time: number): Promise<string[]> {
      const rows = await db.selectFrom("departures").select("guild_id").where("left_ms", "<", time).execute();
      return rows.map((row) => row.guild_id);
    },

    async erase(guildId: string): Promise<void> {
      for (const table of erasedOf(SERVER_FATES)) await db.deleteFrom(table).where("guild_id", "=", guildId).execute();
    },
  };
}
