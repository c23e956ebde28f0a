import { isDeepStrictEqual } from "node:util";
import type { Selectable } from "kysely";
import { type Kysely, sql } from "kysely";
import type { KnownGovernorProposal, Learnt } from "../../governance/governor/proposal.ts";
import type { Edits } from "../../governance/proposals/edits.ts";
import { digestOf, editionOf } from "../../governance/proposals/edits.ts";
import type { Action, ProposalContent } from "../../governance/proposals/proposal.ts";
import { describe } from "../../governance/text/describe.ts";
import { fromJson, fromNullableJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";

/** `amended` is an edit that was read from the contract, and has no log. */
const EDIT_KINDS = ["edited", "amended"];

/** After every log of its block. */
const END_OF_BLOCK = 2 ** 31;

/** What proposals say and do now, where that is not what their first log gave. Change it only within a transaction. */
export function contentStore(db: Kysely<Schema>) {
  const editsOf = (daoId: number, proposalId: string) =>
    db
      .selectFrom("milestones")
      .where("dao_id", "=", daoId)
      .where("proposal_id", "=", proposalId)
      .where("kind", "in", EDIT_KINDS);

  async function rewrite(row: Selectable<Schema["proposals"]>): Promise<void> {
    const edits = editsOf(row.dao_id, row.proposal_id);
    const latest = async (column: "actions" | "description" | "message") => {
      const having = edits.select(`${column} as value`).where(column, "is not", null);
      return (await having.orderBy("block_number", "desc").orderBy("log_index", "desc").limit(1).executeTakeFirst())
        ?.value;
    };
    const { count } = await edits.select(db.fn.countAll<number>().as("count")).executeTakeFirstOrThrow();

    const present = {
      actions: fromJson<Action[]>(row.actions),
      description: `0x${Buffer.from(row.description).toString("hex")}`,
    };
    const original = fromNullableJson<ProposalContent>(row.original) ?? present;
    const actions = fromNullableJson<Action[]>((await latest("actions")) ?? null) ?? original.actions;
    const description = (await latest("description")) ?? original.description;
    const { title, summary } = describe(description);
    const edited: Edits = {
      count,
      edition: editionOf(digestOf({ title, actions, description })),
      message: (await latest("message")) ?? "",
      original: digestOf({ ...original, ...describe(original.description) }),
    };
    const isChanged = edited.edition !== editionOf(digestOf({ ...present, title }));
    await db
      .updateTable("proposals")
      .set({
        ...{ title, summary, actions: toJson(actions), description: Buffer.from(description.slice(2), "hex") },
        original: count > 0 ? toJson(original) : null,
        edits: count > 0 ? JSON.stringify(edited) : null,
        stale: sql`coalesce(stale, 'live')`,
        // What the old actions did must never stand beside the new.
        ...(isChanged && { insight: null }),
      })
      .where("key", "=", row.key)
      .execute();
    if (isChanged) await db.deleteFrom("spendings").where("proposal_key", "=", row.key).execute();
  }

  const standing = () => db.selectFrom("proposals").selectAll().where("dropped", "=", 0);

  /** Applies a proposal's stored edits, which may have come before it or in any order. */
  async function apply(daoId: number, proposalId: bigint): Promise<void> {
    const edits = editsOf(daoId, `${proposalId}`).select("kind");
    const rows = await standing()
      .where("dao_id", "=", daoId)
      .where("proposal_id", "=", `${proposalId}`)
      .where((eb) => eb.or([eb("edits", "is not", null), eb.exists(edits)]))
      .execute();
    for (const row of rows) await rewrite(row);
  }

  return {
    apply,

    /** Takes the actions that the contract had at a block for an edit. */
    async amend({ dao, id }: KnownGovernorProposal, actions: Action[], block: number): Promise<void> {
      const place = { dao_id: dao.id, block_number: block, transaction_hash: "", proposal_id: `${id}` };
      const last = db
        .selectFrom("milestones")
        .where("dao_id", "=", dao.id)
        .where("block_number", "=", block)
        .where("log_index", ">=", END_OF_BLOCK);
      const log_index = last.select(sql<number>`coalesce(max(log_index) + 1, ${sql.lit(END_OF_BLOCK)})`.as("next"));
      await db
        .insertInto("milestones")
        .values({ ...place, log_index, kind: "amended", actions: toJson(actions) })
        .execute();
      await apply(dao.id, id);
    },

    /** Stores the ballot and the actions that a proposal's module has. */
    async fromModule(proposal: KnownGovernorProposal, { ballot, actions }: Learnt): Promise<void> {
      const row = db.updateTable("proposals").where("key", "=", proposal.key);
      if (ballot && !isDeepStrictEqual(ballot, proposal.ballot))
        await row.set({ ballot: JSON.stringify(ballot) }).execute();
      if (!actions) return;
      const original = proposal.original ?? { actions: proposal.actions, description: proposal.description };
      await row.set({ actions: toJson(actions), original: toJson(original), insight: null }).execute();
      await db.deleteFrom("spendings").where("proposal_key", "=", proposal.key).execute();
    },

    /** The edition that is stored. It is `undefined` for a proposal that has not been edited. */
    async edition(key: string): Promise<string | undefined> {
      const row = await db.selectFrom("proposals").select("edits").where("key", "=", key).executeTakeFirst();
      return fromNullableJson<Edits>(row?.edits ?? null)?.edition;
    },

    /** Runs `undo`, which deletes a chain's logs above `fork`, and takes back the edits among them. */
    async rollBack(chainId: number, fork: number, undo: () => Promise<void>): Promise<void> {
      const undone = await db
        .selectFrom("milestones")
        .select(["dao_id", "proposal_id"])
        .distinct()
        .where("dao_id", "in", db.selectFrom("daos").select("id").where("chain_id", "=", chainId))
        .where("block_number", ">", fork)
        .where("kind", "in", EDIT_KINDS)
        .execute();
      await undo();
      for (const { dao_id, proposal_id } of undone) await apply(dao_id, BigInt(proposal_id));
    },
  };
}
