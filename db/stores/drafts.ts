import { type Kysely, sql } from "kysely";
import type { Member } from "../../governance/daos/dao.ts";
import type { Hex } from "../../governance/hex.ts";
import type { Draft, DraftKind } from "../../governance/proposals/draft.ts";
import type { KnownProposal } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";
import { proposalFrom, selectProposals } from "./proposal-rows.ts";
import { ofMember } from "./wallets.ts";

export const DRAFT_DAYS = 30;
const DRAFTS_PER_MEMBER = 20;
const RESTRICTION_BYTES = "\n\n#proposer=0x".length + 40;

type MemberId = Pick<Member, "guildId" | "userId">;

const columnsOf = (draft: Draft, now: number) => ({
  kind: draft.kind,
  body: JSON.stringify(draft),
  stamp: draft.stamp ?? "",
  updated_ms: now,
});

/** Proposals that members are still writing. A draft is found only by its author, in its server. */
export function draftStore(db: Kysely<Schema>) {
  function draftsOf({ guildId, userId }: MemberId) {
    return db.selectFrom("drafts").where("user_id", "=", userId).where("guild_id", "=", guildId);
  }

  return {
    /** Adds or replaces a draft, and lets go of the member's oldest if they have too many. */
    async save(member: MemberId, draft: Draft, now: number): Promise<void> {
      const changes = columnsOf(draft, now);
      await db
        .insertInto("drafts")
        .values({ id: draft.id, guild_id: member.guildId, user_id: member.userId, ...changes })
        .onConflict((conflict) => conflict.column("id").doUpdateSet(changes))
        .execute();
      const others = draftsOf(member).select("id").where("id", "!=", draft.id);
      const newest = others.orderBy("updated_ms", "desc").limit(DRAFTS_PER_MEMBER - 1);
      await db.deleteFrom("drafts").where("id", "in", others).where("id", "not in", newest).execute();
    },

    /** Replaces a draft only if it has one of these stamps, and says whether it did. */
    async replace(member: MemberId, draft: Draft, stamps: string[], now: number): Promise<boolean> {
      const { numUpdatedRows } = await db
        .updateTable("drafts")
        .set(columnsOf(draft, now))
        .where(ofMember(member))
        .where("id", "=", draft.id)
        .where("stamp", "in", stamps)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    async get(member: MemberId, id: string): Promise<Draft | undefined> {
      const row = await draftsOf(member).select("body").where("id", "=", id).executeTakeFirst();
      return row && JSON.parse(row.body);
    },

    /** The draft of this kind that the member worked on last. */
    async latest(member: MemberId, kind: DraftKind): Promise<Draft | undefined> {
      const newestFirst = draftsOf(member).select("body").where("kind", "=", kind).orderBy("updated_ms", "desc");
      const row = await newestFirst.limit(1).executeTakeFirst();
      return row && JSON.parse(row.body);
    },

    /** All of a member's, newest first. */
    async of(member: MemberId): Promise<Draft[]> {
      return (await draftsOf(member).select("body").orderBy("updated_ms", "desc").execute()).map((row) =>
        JSON.parse(row.body),
      );
    },

    /** A DAO's proposals with this description, bare or restricted to a proposer, newest first, read or not. */
    async submittedAs(daoId: number, description: Hex): Promise<KnownProposal[]> {
      const bytes = Buffer.from(description.slice(2), "hex");
      const rows = await selectProposals(db)
        .where("dao_id", "=", daoId)
        .where("dropped", "=", 0)
        // A length is known without reading the description.
        .where(sql`length(description)`, "in", [bytes.length, bytes.length + RESTRICTION_BYTES])
        .where(sql`substr(description, 1, ${bytes.length})`, "=", bytes)
        .orderBy("block_number", "desc")
        .execute();
      const endingOf = (row: (typeof rows)[number]) => Buffer.from(row.description).toString("latin1", bytes.length);
      return rows.filter((row) => /^(?:\n\n#proposer=0x[\da-f]{40})?$/.test(endingOf(row))).map(proposalFrom);
    },

    async forget(userId: string): Promise<void> {
      await db.deleteFrom("drafts").where("user_id", "=", userId).execute();
    },

    /** Brings every later time back to `latest`. */
    async pullBack(latest: number): Promise<void> {
      await db.updateTable("drafts").set({ updated_ms: latest }).where("updated_ms", ">", latest).execute();
    },

    /** Deletes the drafts that nobody has touched for `DRAFT_DAYS`. */
    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("drafts")
        .where("updated_ms", "<", now - DRAFT_DAYS * 86_400_000)
        .execute();
    },
  };
}
