import type { Kysely } from "kysely";
import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Schema } from "../schema.ts";

export interface Challenge {
  nonce: string;
  account: Address;
  chainId: number;
  message: string;
  /** It is for a contract, whose owners get longer to sign. */
  patient: boolean;
  expiresAt: number;
}

/** What each signed link is for, and the sign-in messages issued under it. */
export function linkStore(db: Kysely<Schema>) {
  return {
    async add(id: string, member: Member | null, body: string, keepUntil: number): Promise<void> {
      const owner = { guild_id: member?.guildId ?? null, user_id: member?.userId ?? null };
      await db
        .insertInto("links")
        .values({ id, ...owner, body, keep_until_ms: keepUntil })
        .execute();
    },

    async body(id: string): Promise<string | undefined> {
      return (await db.selectFrom("links").select("body").where("id", "=", id).executeTakeFirst())?.body;
    },

    async keptUntil(id: string): Promise<number | undefined> {
      const row = await db.selectFrom("links").select("keep_until_ms").where("id", "=", id).executeTakeFirst();
      return row?.keep_until_ms;
    },

    async addChallenge(linkId: string, challenge: Challenge): Promise<void> {
      const row = { nonce: challenge.nonce, link_id: linkId, body: JSON.stringify(challenge) };
      await db.insertInto("challenges").values(row).execute();
    },

    async challenges(linkId: string): Promise<(Challenge & { used: boolean })[]> {
      const rows = await db.selectFrom("challenges").selectAll().where("link_id", "=", linkId).execute();
      return rows.map(({ body, used }) => ({ ...JSON.parse(body), used: used === 1 }));
    },

    /** Uses up a nonce, and with it every other of the same link. True for one caller only. */
    async spend(linkId: string, nonce: string): Promise<boolean> {
      const ofLink = db.deleteFrom("challenges").where("link_id", "=", linkId);
      const { numUpdatedRows } = await db
        .updateTable("challenges")
        .set({ used: 1 })
        .where("nonce", "=", nonce)
        .where("used", "=", 0)
        .executeTakeFirst();
      await ofLink.where("used", "=", 0).execute();
      return numUpdatedRows > 0n;
    },

    async forget(userId: string): Promise<void> {
      await db.deleteFrom("links").where("user_id", "=", userId).execute();
    },

    /** Brings every later time back to `latest`. */
    async pullBack(latest: number): Promise<void> {
      await db.updateTable("links").set({ keep_until_ms: latest }).where("keep_until_ms", ">", latest).execute();
    },

    async sweep(now: number): Promise<void> {
      await db.deleteFrom("links").where("keep_until_ms", "<", now).execute();
    },
  };
}
