import { type Kysely, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import type { Schema } from "../schema.ts";
import { isHeldBack } from "./folds.ts";

/** The proposers whom a server does not want to hear of. They go when it stops following their DAO. */
export function muteStore(db: Kysely<Schema>) {
  /** Gives up what was still to be sent. One that may have gone out already is seen through. */
  async function dropUnsent(guildId: string, daoId: number, proposer: Address): Promise<void> {
    const theirs = db.selectFrom("proposals").where("proposals.dao_id", "=", daoId).where("proposer", "=", proposer);
    const theirFloods = theirs
      .innerJoin("folds", "folds.proposal_key", "proposals.key")
      .select("flood")
      .where("flood", "like", "account:%");
    await db
      .updateTable("posts")
      .set({ state: "skipped", due_ms: null, failures: 0, problem: null })
      .where("guild_id", "=", guildId)
      .where("dao_id", "=", daoId)
      .where("state", "=", "unsent")
      .where("doubt", "is", null)
      .where("kind", "not like", "copy:%")
      .where((eb) =>
        eb.or([
          eb("proposal_key", "in", theirs.select("key")).and(
            isHeldBack(sql.ref("posts.guild_id"), sql.ref("posts.proposal_key"), "notes"),
          ),
          eb("proposal_key", "in", theirFloods.$narrowType<{ flood: string }>()),
        ]),
      )
      .execute();
  }

  return {
    async list(guildId: string, daoId: number): Promise<Address[]> {
      const mutes = db.selectFrom("mutes").select("proposer").orderBy("proposer");
      const rows = await mutes.where("guild_id", "=", guildId).where("dao_id", "=", daoId).execute();
      return rows.map(({ proposer }) => proposer);
    },

    async add(guildId: string, daoId: number, proposer: Address): Promise<void> {
      await db
        .insertInto("mutes")
        .values({ guild_id: guildId, dao_id: daoId, proposer })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await dropUnsent(guildId, daoId, proposer);
    },

    /** False if they were not muted. */
    async remove(guildId: string, daoId: number, proposer: Address): Promise<boolean> {
      const { numDeletedRows } = await db
        .deleteFrom("mutes")
        .where("guild_id", "=", guildId)
        .where("dao_id", "=", daoId)
        .where("proposer", "=", proposer)
        .executeTakeFirst();
      return numDeletedRows > 0n;
    },
  };
}
