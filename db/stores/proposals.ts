import { type Kysely, sql } from "kysely";
import type { KnownProposal, Proposal } from "../../governance/proposals/known-proposal.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import type { ProposalQuery } from "../../governance/proposals/query.ts";
import type { Schema } from "../schema.ts";
import { proposalFrom, selectProposals } from "./proposal-rows.ts";

export interface ProposalFilter {
  daoIds: number[];
  states?: readonly ProposalState[] | undefined;
  /** Part of a title, or the start of a number. */
  text?: string;
}

function hasStatus(proposal: KnownProposal): proposal is Proposal {
  return proposal.status !== null;
}

function escapeLike(text: string): string {
  return text.toLowerCase().replace(/[!%_]/g, "!$&").replaceAll("\0", "");
}

/** Proposals as people look them up: those whose status has been read. */
export function proposalStore(db: Kysely<Schema>) {
  function matching({ daoIds, states, text }: ProposalFilter) {
    // No id is -1, and PostgreSQL refuses an empty list.
    let query = selectProposals(db)
      .where("dao_id", "in", [-1, ...daoIds])
      .where("dropped", "=", 0)
      .where("state", "is not", null);
    if (states) query = query.where("state", "in", states);
    if (!text) return query;
    const like = escapeLike(text);
    return query.where(
      sql<boolean>`(lower(title) like ${`%${like}%`} escape '!' or handle like ${`${like}%`} escape '!')`,
    );
  }

  return {
    /** Finds a dropped proposal too, since its card and links outlive it. */
    async get(key: string): Promise<Proposal | undefined> {
      const rows = await selectProposals(db).where("key", "=", key).execute();
      return rows.map(proposalFrom).find(hasStatus);
    },

    /** Those open for voting first, then the newest. */
    async list(filter: ProposalFilter, limit: number, offset = 0): Promise<Proposal[]> {
      const rows = await matching(filter)
        .orderBy(sql`case when state in ('active', 'pending') then 0 else 1 end`)
        .orderBy("created_at", "desc")
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(limit)
        .offset(offset)
        .execute();
      return rows.map(proposalFrom).filter(hasStatus);
    },

    async count(filter: ProposalFilter): Promise<number> {
      const counting = matching(filter).clearSelect().select(db.fn.countAll<number>().as("count"));
      return (await counting.executeTakeFirstOrThrow()).count;
    },

    /** Every proposal of these DAOs that a typed reference could mean. */
    async find(daoIds: number[], { id, prefix, messageId }: ProposalQuery): Promise<Proposal[]> {
      const rows = await matching({ daoIds })
        .where((eb) => {
          const ways = [];
          if (id !== undefined) ways.push(eb("proposal_id", "=", id.toString()));
          if (prefix) ways.push(eb("handle", "like", prefix.padEnd(64, "_")));
          if (messageId) {
            ways.push(
              eb("key", "in", db.selectFrom("posts").select("proposal_key").where("message_id", "=", messageId)),
            );
          }
          return eb.or(ways);
        })
        .limit(10)
        .execute();
      return rows.map(proposalFrom).filter(hasStatus);
    },
  };
}
