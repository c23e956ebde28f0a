import type { Kysely } from "kysely";
import type { DatedStatus } from "../../governance/known-proposal.ts";
import { fromJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { directMessageStore } from "./direct-messages.ts";
import type { MemberId } from "./wallets.ts";

/** Who has asked to be reminded of votes. */
export function reminderStore(db: Kysely<Schema>) {
  const subscriber = ({ guildId, userId }: MemberId) =>
    db.updateTable("subscribers").where("guild_id", "=", guildId).where("user_id", "=", userId);

  return {
    messages: directMessageStore(db),

    /** `undefined` for a member who has not asked. */
    subscription({ guildId, userId }: MemberId): Promise<{ bounces: number } | undefined> {
      return db
        .selectFrom("subscribers")
        .select("bounces")
        .where("guild_id", "=", guildId)
        .where("user_id", "=", userId)
        .executeTakeFirst();
    },

    async subscribe({ guildId, userId }: MemberId): Promise<void> {
      await db
        .insertInto("subscribers")
        .values({ guild_id: guildId, user_id: userId })
        .onConflict((conflict) => conflict.columns(["guild_id", "user_id"]).doUpdateSet({ bounces: 0 }))
        .execute();
    },

    async unsubscribe({ guildId, userId }: MemberId): Promise<void> {
      await db.deleteFrom("subscribers").where("guild_id", "=", guildId).where("user_id", "=", userId).execute();
    },

    async noteBounce(member: MemberId): Promise<void> {
      await subscriber(member)
        .set((eb) => ({ bounces: eb("bounces", "+", 1) }))
        .execute();
    },

    async noteDelivery(member: MemberId): Promise<void> {
      await subscriber(member).set({ bounces: 0 }).execute();
    },

    /** The open votes that someone may want a reminder of, each with the time on its chain. */
    async openVotes(): Promise<{ key: string; daoId: number; status: DatedStatus; chainTime: number }[]> {
      const wanted = db
        .selectFrom("follows")
        .select("dao_id")
        .where(({ exists, selectFrom }) =>
          exists(selectFrom("subscribers").select("user_id").whereRef("guild_id", "=", "follows.guild_id")),
        );
      const rows = await db
        .selectFrom("proposals")
        .innerJoin("daos", "daos.id", "proposals.dao_id")
        .innerJoin("cursors", "cursors.chain_id", "daos.chain_id")
        .select(["key", "dao_id as daoId", "status", "block_time as chainTime"])
        .where("dao_id", "in", wanted)
        .where("state", "=", "active")
        .where("dropped", "=", 0)
        .$narrowType<{ status: string }>()
        .execute();
      return rows.map((row) => ({ ...row, status: fromJson(row.status) }));
    },

    /** Deletes a user's wish for reminders, and every message to them, in every server. */
    async forget(userId: string): Promise<void> {
      await db.deleteFrom("subscribers").where("user_id", "=", userId).execute();
      await db.deleteFrom("direct_messages").where("user_id", "=", userId).execute();
    },
  };
}
