import type { Kysely } from "kysely";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { SharedDraft } from "../../governance/proposals/shared-draft.ts";
import { contentFingerprint } from "../../governance/proposals/shared-draft.ts";
import { fromJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { DRAFT_DAYS } from "./drafts.ts";
import type { MemberId } from "./wallets.ts";
import { ofMember } from "./wallets.ts";

/** The drafts that members have shown to a channel. */
export function sharedDraftStore(db: Kysely<Schema>) {
  const keysOf = (rows: { key: string }[]) => rows.map(({ key }) => key);
  return {
    /** Adds one, or replaces it. */
    async put({ key, guildId, userId, daoId, proposalKey, ...body }: SharedDraft, now: number): Promise<void> {
      const values = {
        fingerprint: contentFingerprint(body.content),
        body: toJson(body),
        proposal_key: proposalKey,
        shared_ms: now,
      };
      await db
        .insertInto("shared_drafts")
        .values({ key, guild_id: guildId, user_id: userId, dao_id: daoId, ...values })
        .onConflict((conflict) => conflict.column("key").doUpdateSet(values))
        .execute();
    },

    async get(key: string): Promise<SharedDraft | undefined> {
      const row = await db
        .selectFrom("shared_drafts")
        .select(["guild_id as guildId", "user_id as userId", "dao_id as daoId", "proposal_key as proposalKey", "body"])
        .where("key", "=", key)
        .executeTakeFirst();
      if (!row) return undefined;
      const { body, ...columns } = row;
      return { ...fromJson<SharedDraft>(body), ...columns, key };
    },

    /** The keys of those that a member has shared since then. */
    async since(member: MemberId, time: number): Promise<string[]> {
      return keysOf(
        await db
          .selectFrom("shared_drafts")
          .select("key")
          .where(ofMember(member))
          .where("shared_ms", ">", time)
          .execute(),
      );
    },

    /** Records that a proposal is what some drafts became, and returns their keys. */
    async markSubmitted(proposal: Proposal): Promise<string[]> {
      const any = db.selectFrom("shared_drafts").select("key").where("dao_id", "=", proposal.dao.id);
      // Most DAOs have none, and a long text takes a while to hash.
      if (!(await any.limit(1).executeTakeFirst())) return [];
      const alike = db
        .updateTable("shared_drafts")
        .set({ proposal_key: proposal.key })
        .where("dao_id", "=", proposal.dao.id)
        .where("fingerprint", "=", contentFingerprint(proposal));
      return keysOf(await alike.returning("key").execute());
    },

    /** Returns the keys of those that it deleted. */
    async forget(userId: string): Promise<string[]> {
      return keysOf(await db.deleteFrom("shared_drafts").where("user_id", "=", userId).returning("key").execute());
    },

    /** The same for those that are old. */
    async sweep(now: number): Promise<string[]> {
      const old = db.deleteFrom("shared_drafts").where("shared_ms", "<", now - DRAFT_DAYS * 86_400_000);
      return keysOf(await old.returning("key").execute());
    },
  };
}
