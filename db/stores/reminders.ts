import { type Kysely, type Selectable, sql } from "kysely";
import type { Dao } from "../../governance/daos/dao.ts";
import type { ProposalStatus } from "../../governance/proposals/proposal.ts";
import { fromJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";
import { directMessageStore } from "./direct-messages.ts";
import { takeoverStore } from "./takeovers.ts";
import { type MemberId, ofMember } from "./wallets.ts";

export type Subscription = Pick<Selectable<Schema["subscribers"]>, "wants" | "bounces">;

const KEY = ["guild_id", "user_id"] as const;

/** Who wants which DMs. */
export function reminderStore(db: Kysely<Schema>) {
  async function set({ guildId, userId }: MemberId, values: Pick<Subscription, "wants"> & Partial<Subscription>) {
    await db
      .insertInto("subscribers")
      .values({ guild_id: guildId, user_id: userId, ...values })
      .onConflict((conflict) => conflict.columns(KEY).doUpdateSet(values))
      .execute();
  }

  return {
    messages: directMessageStore(db),
    takeovers: takeoverStore(db),

    async subscription(member: MemberId): Promise<Subscription> {
      const row = await db
        .selectFrom("subscribers")
        .select(["wants", "bounces"])
        .where(ofMember(member))
        .executeTakeFirst();
      return row ?? { wants: "confirmations", bounces: 0 };
    },

    subscribe: (member: MemberId) => set(member, { wants: "all", bounces: 0 }),

    silence: (member: MemberId) => set(member, { wants: "none" }),

    async unsubscribe(member: MemberId): Promise<void> {
      await db.deleteFrom("subscribers").where(ofMember(member)).execute();
    },

    /** The row is copied from the message that bounced, so none is added for a member who was forgotten meanwhile. */
    async noteBounce(member: MemberId): Promise<void> {
      const first = db
        .selectFrom("direct_messages")
        .select([...KEY, sql.lit("confirmations").as("wants"), sql.lit(1).as("bounces")])
        .where(ofMember(member))
        .limit(1);
      await db
        .insertInto("subscribers")
        .columns([...KEY, "wants", "bounces"])
        .expression(first)
        .onConflict((conflict) =>
          conflict.columns(KEY).doUpdateSet((eb) => ({ bounces: eb("subscribers.bounces", "+", 1) })),
        )
        .execute();
    },

    async noteDelivery(member: MemberId): Promise<void> {
      await db.deleteFrom("subscribers").where(ofMember(member)).where("wants", "=", "confirmations").execute();
      await db.updateTable("subscribers").set({ bounces: 0 }).where(ofMember(member)).execute();
    },

    /** The open votes that someone may want a reminder of. */
    async openVotes(): Promise<{ key: string; dao: Dao; status: ProposalStatus }[]> {
      const wanted = db
        .selectFrom("follows")
        .select("dao_id")
        .where(({ exists, selectFrom }) =>
          exists(
            selectFrom("subscribers")
              .select("user_id")
              .whereRef("guild_id", "=", "follows.guild_id")
              .where("wants", "=", "all"),
          ),
        );
      const rows = await db
        .selectFrom("proposals")
        .innerJoin("daos", "daos.id", "proposals.dao_id")

        .select(["key", "dao_id", "status", ...DAO_COLUMNS])
        .where("dao_id", "in", wanted)
        .where("state", "=", "active")
        .where("dropped", "=", 0)
        .where(({ exists, not, selectFrom }) => {
          const quiet = selectFrom("folds").select("quiet").whereRef("proposal_key", "=", "proposals.key");
          return not(exists(quiet.where("quiet", "=", 1).where("contends", "=", 0)));
        })
        .$narrowType<{ status: string }>()
        .execute();
      return rows.map((row) => ({ key: row.key, dao: daoFrom(row), status: fromJson(row.status) }));
    },

    /** Deletes a user's wishes about DMs, and every message to them, in every server. */
    async forget(userId: string): Promise<void> {
      await db.deleteFrom("subscribers").where("user_id", "=", userId).execute();
      await db.deleteFrom("direct_messages").where("user_id", "=", userId).execute();
      await db.deleteFrom("takeovers").where("user_id", "=", userId).execute();
    },
  };
}
