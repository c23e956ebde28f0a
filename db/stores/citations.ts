import type { Kysely } from "kysely";
import { sql } from "kysely";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";

const MOST_SHOWN = 3;

/** Which proposals link to which others. Only those of paired DAOs are ever asked about. */
export function citationStore(db: Kysely<Schema>) {
  const keysOf = (rows: { key: string }[]) => rows.map(({ key }) => key);

  return {
    async add({ dao, key }: Pick<Proposal, "dao" | "key">, refs: string[]): Promise<void> {
      if (refs.length === 0) return;
      await db
        .insertInto("citations")
        .values(refs.map((cited) => ({ dao_id: dao.id, proposal_key: key, cited })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    /** The keys of the proposals that one cites: those of some DAOs, or else any poll and any of a DAO that is paired with its own. */
    async cited({ dao, key }: Proposal, daoIds?: number[]): Promise<string[]> {
      const parts = db
        .selectFrom("follows")
        .select("dao_id")
        .where("part_of", "=", dao.id)
        .union(
          db
            .selectFrom("polls")
            .select("dao_id")
            .where("guild_id", "in", db.selectFrom("follows").select("guild_id").where("dao_id", "=", dao.id)),
        );
      const query = db
        .selectFrom("proposals")
        .select("key")
        .where("dao_id", "in", daoIds ?? parts)
        .where("proposal_id", "in", db.selectFrom("citations").select("cited").where("proposal_key", "=", key));
      return keysOf(await query.orderBy("block_number").limit(MOST_SHOWN).execute());
    },

    /** The keys of the proposals that cite one, of some DAO or of any. Those that may yet pass come first. */
    async citing({ ref }: Proposal, daoId?: number): Promise<string[]> {
      const query = db
        .selectFrom("citations")
        .innerJoin("proposals", "proposals.key", "citations.proposal_key")
        .select("key")
        .where("cited", "=", ref)
        .where("dropped", "=", 0)
        .$if(daoId !== undefined, (some) => some.where("proposals.dao_id", "=", daoId ?? 0))
        .orderBy(sql`case when state in ('cancelled', 'vetoed', 'defeated') then 1 else 0 end`)
        .orderBy("block_number");
      return keysOf(await query.limit(MOST_SHOWN).execute());
    },
  };
}
