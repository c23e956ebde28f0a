import type { Kysely } from "kysely";
import type { Removal } from "../../governance/daos/removal.ts";
import { REMOVAL_DAYS } from "../../governance/daos/removal.ts";
import { fromJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";

const KEPT_MS = REMOVAL_DAYS * 86_400_000;

/** What servers had set for the DAOs that they removed lately. */
export function removalStore(db: Kysely<Schema>) {
  const drop = (guildId: string, daoId: number) =>
    db.deleteFrom("removed_follows").where("guild_id", "=", guildId).where("dao_id", "=", daoId).execute();
  return {
    drop,

    async keep(guildId: string, daoId: number, removal: Removal, now: number): Promise<void> {
      await drop(guildId, daoId);
      await db
        .insertInto("removed_follows")
        .values({ guild_id: guildId, dao_id: daoId, body: toJson(removal), removed_ms: now })
        .execute();
    },

    /** A server's, by the DAO's id. */
    async of(guildId: string, now: number): Promise<Map<number, Removal>> {
      const rows = await db
        .selectFrom("removed_follows")
        .select(["dao_id", "body"])
        .where("guild_id", "=", guildId)
        .where("removed_ms", ">=", now - KEPT_MS)
        .execute();
      return new Map(rows.map((row) => [row.dao_id, fromJson<Removal>(row.body)]));
    },

    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("removed_follows")
        .where("removed_ms", "<", now - KEPT_MS)
        .execute();
    },
  };
}
