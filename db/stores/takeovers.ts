import type { Kysely } from "kysely";
import type { Address } from "../../governance/hex.ts";
import type { Schema } from "../schema.ts";
import { attemptColumns, LONGEST_WAIT_MS, type OwedMessage, owedFrom } from "./direct-messages.ts";
import { isDue } from "./due.ts";
import { type MemberId, ofMember } from "./wallets.ts";

export interface Takeover extends OwedMessage {
  account: Address;
  takenAt: number;
}

const KEPT_MS = 30 * 86_400_000;

/** The wallets that members have lost to another member's sign-in, and the DMs that tell them. Not who has them. */
export function takeoverStore(db: Kysely<Schema>) {
  const select = () =>
    db
      .selectFrom("takeovers")
      .select(["guild_id as guildId", "user_id as userId", "account", "taken_ms as takenAt"])
      .select(["failures", "tried_ms as triedAt", "fingerprints"]);
  const update = (it: Takeover) =>
    db
      .updateTable("takeovers")
      .where(ofMember(it))
      .where("account", "=", it.account)
      .where("taken_ms", "=", it.takenAt);

  return {
    async add({ guildId, userId }: MemberId, account: Address, now: number): Promise<void> {
      const fresh = { taken_ms: now, due_ms: now, failures: 0, tried_ms: null, fingerprints: null };
      await db
        .insertInto("takeovers")
        .values({ guild_id: guildId, user_id: userId, account, ...fresh })
        .onConflict((conflict) => conflict.columns(["user_id", "guild_id", "account"]).doUpdateSet(fresh))
        .execute();
    },

    /** The member has the wallet again. */
    async undo(member: MemberId, account: Address): Promise<void> {
      await db.deleteFrom("takeovers").where(ofMember(member)).where("account", "=", account).execute();
    },

    async of(member: MemberId): Promise<Takeover[]> {
      return (await select().where(ofMember(member)).orderBy("taken_ms").execute()).map(owedFrom);
    },

    async due(now: number, limit: number): Promise<Takeover[]> {
      const due = isDue(now, { pauseMs: 0, retryMs: LONGEST_WAIT_MS });
      return (await select().where(due).orderBy("due_ms").limit(limit).execute()).map(owedFrom);
    },

    async touch(takeover: Takeover): Promise<void> {
      await update(takeover).set({ failures: takeover.failures }).execute();
    },

    async markTried(takeover: Takeover, fingerprint: string, now: number): Promise<boolean> {
      const { numUpdatedRows } = await update(takeover)
        .set(attemptColumns(takeover, fingerprint, now))
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    async postpone(takeover: Takeover, dueAt: number): Promise<void> {
      await update(takeover)
        .set({ due_ms: dueAt, failures: takeover.failures + 1 })
        .execute();
    },

    /** The row stays for `/me`, since the DM may not have arrived. */
    async finish(takeover: Takeover): Promise<void> {
      await update(takeover).set({ due_ms: null, fingerprints: null }).execute();
    },

    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("takeovers")
        .where("taken_ms", "<", now - KEPT_MS)
        .execute();
    },
  };
}
