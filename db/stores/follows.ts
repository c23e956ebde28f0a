import type { Kysely } from "kysely";
import type { Follow } from "../../governance/dao.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";

/** Which server follows which DAO, and in which channel. */
export function followStore(db: Kysely<Schema>) {
  return {
    async inServer(guildId: string): Promise<Follow[]> {
      const rows = await db
        .selectFrom("follows")
        .innerJoin("daos", "daos.id", "follows.dao_id")
        .select(["dao_id", "channel_id", ...DAO_COLUMNS])
        .where("guild_id", "=", guildId)
        .orderBy("dao_id")
        .execute();
      return rows.map((row) => ({ guildId, channelId: row.channel_id, dao: daoFrom(row) }));
    },

    async set(guildId: string, daoId: number, channelId: string): Promise<void> {
      await db
        .insertInto("follows")
        .values({ guild_id: guildId, dao_id: daoId, channel_id: channelId })
        .onConflict((conflict) => conflict.columns(["guild_id", "dao_id"]).doUpdateSet({ channel_id: channelId }))
        .execute();
    },

    /** Whether no other server follows this DAO. */
    async isAlone(guildId: string, daoId: number): Promise<boolean> {
      const others = db
        .selectFrom("follows")
        .select("guild_id")
        .where("dao_id", "=", daoId)
        .where("guild_id", "!=", guildId);
      return (await others.limit(1).execute()).length === 0;
    },

    async remove(guildId: string, daoId: number): Promise<void> {
      await db.deleteFrom("follows").where("guild_id", "=", guildId).where("dao_id", "=", daoId).execute();
    },
  };
}
