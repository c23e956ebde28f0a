import type { Kysely } from "kysely";
import type { Follow } from "../../governance/daos/dao.ts";
import type { FeedSettings } from "../../governance/posts/feed-settings.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";

/** Which server follows which DAO, and in which channel. */
export function followStore(db: Kysely<Schema>) {
  async function inServer(guildId: string, isOwn: 0 | 1): Promise<Follow[]> {
    const rows = await db
      .selectFrom("follows")
      .innerJoin("daos", "daos.id", "follows.dao_id")
      .select(["dao_id", "channel_id", "part_of", ...DAO_COLUMNS])
      .where("guild_id", "=", guildId)
      .where("is_own", "=", isOwn)
      .orderBy("dao_id")
      .execute();
    return rows.map((row) => ({
      guildId,
      channelId: row.channel_id,
      dao: daoFrom(row),
      ...(row.part_of !== null && { partOf: row.part_of }),
    }));
  }

  return {
    inServer: (guildId: string) => inServer(guildId, 0),

    /** Those that hold its own polls. */
    ownIn: (guildId: string) => inServer(guildId, 1),

    /** Follows a DAO from the block after `sinceBlock`. If the server does already, only the channel changes. */
    async set(guildId: string, daoId: number, channelId: string, sinceBlock = 0): Promise<void> {
      await db
        .insertInto("follows")
        .values({ guild_id: guildId, dao_id: daoId, channel_id: channelId, since_block: sinceBlock })
        .onConflict((conflict) => conflict.columns(["guild_id", "dao_id"]).doUpdateSet({ channel_id: channelId }))
        .execute();
    },

    async settings(guildId: string, daoId: number): Promise<FeedSettings | undefined> {
      const row = await db
        .selectFrom("follows")
        .selectAll()
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .executeTakeFirst();
      return (
        row && {
          channelId: row.channel_id,
          roleId: row.role_id,
          muted: JSON.parse(row.muted),
          threads: row.threads === 1,
          digest: row.digest === 1,
          minWeight: BigInt(row.min_weight),
          sinceBlock: row.since_block,
        }
      );
    },

    async configure(guildId: string, daoId: number, settings: FeedSettings): Promise<void> {
      await db
        .updateTable("follows")
        .set({
          channel_id: settings.channelId,
          role_id: settings.roleId,
          muted: JSON.stringify(settings.muted),
          threads: Number(settings.threads),
          digest: Number(settings.digest),
          min_weight: settings.minWeight.toString(),
          since_block: settings.sinceBlock,
        })
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .execute();
    },

    /** Makes one DAO the first stage of another, in place of any that was. */
    async pair(guildId: string, daoId: number, partOf: number): Promise<void> {
      const inServer = db.updateTable("follows").where("guild_id", "=", guildId);
      await inServer.set({ part_of: null }).where("part_of", "=", partOf).execute();
      await inServer.set({ part_of: partOf }).where("dao_id", "=", daoId).execute();
    },

    /** The DAO that this one is paired with in a server. With no server, in every one that follows it. */
    async partnerOf(daoId: number, guildId?: string): Promise<number | null> {
      const rows = await db
        .selectFrom("follows")
        .leftJoin("follows as part", (join) =>
          join.onRef("part.guild_id", "=", "follows.guild_id").onRef("part.part_of", "=", "follows.dao_id"),
        )
        .select(({ fn }) => fn.coalesce("follows.part_of", "part.dao_id").as("partner"))
        .distinct()
        .where("follows.dao_id", "=", daoId)
        .$if(guildId !== undefined, (query) => query.where("follows.guild_id", "=", guildId ?? ""))
        .execute();
      return rows.length === 1 ? (rows[0]?.partner ?? null) : null;
    },

    /** Where a moderator had a DAO's history begin in their server, if anywhere. */
    async fromBlock(guildId: string, daoId: number): Promise<number | null> {
      const row = await db
        .selectFrom("follows")
        .select("from_block")
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .executeTakeFirst();
      return row?.from_block || null;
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
      await db
        .updateTable("follows")
        .set({ part_of: null })
        .where("guild_id", "=", guildId)
        .where("part_of", "=", daoId)
        .execute();
      for (const table of ["token_listings", "account_listings", "follows"] as const)
        await db.deleteFrom(table).where("guild_id", "=", guildId).where("dao_id", "=", daoId).execute();
    },
  };
}
