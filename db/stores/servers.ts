import type { Kysely } from "kysely";
import type { Schema } from "../schema.ts";

/** Every table with rows that belong to one server. */
const SERVER_TABLES = [
  "follows",
  "posts",
  "wallets",
  "links",
  "takeovers",
  "drafts",
  "token_listings",
  "role_rules",
  "role_grants",
  "role_checks",
  "subscribers",
  "direct_messages",
  "departures",
] as const;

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
      for (const table of SERVER_TABLES) await db.deleteFrom(table).where("guild_id", "=", guildId).execute();
    },
  };
}
