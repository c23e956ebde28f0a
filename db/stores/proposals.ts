import { type Kysely, sql } from "kysely";
import type { KnownProposal, Proposal, ProposalState } from "../../governance/proposals/proposal.ts";
import type { ProposalQuery } from "../../governance/proposals/query.ts";
import { toJson } from "../json.ts";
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
  async function get(key: string): Promise<Proposal | undefined> {
    const rows = await selectProposals(db).where("key", "=", key).execute();
    return rows.map(proposalFrom).find(hasStatus);
  }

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
    get,

    /** Those of these that have been read, in the order given. */
    async getAll(keys: string[]): Promise<Proposal[]> {
      return (await Promise.all(keys.map(get))).filter((proposal) => proposal !== undefined);
    },

    /** Stores a proposal that comes whole, with its status, in place of what was known of it. */
    async put(proposal: Proposal & { created: { at: number } }): Promise<void> {
      const { key, dao, ref, handle, proposer, title, summary, status } = proposal;
      const votes = db.selectFrom("votes").where("dao_id", "=", dao.id).where("proposal_id", "=", ref);
      const told = {
        proposer,
        title,
        summary,
        description: Buffer.from(proposal.description.slice(2), "hex"),
        actions: toJson(proposal.actions),
        ballot: JSON.stringify(proposal.ballot),
        listing: proposal.listing ? JSON.stringify(proposal.listing) : null,
        vote_start: `${status.opensAt}`,
        vote_end: `${status.closesAt}`,
        created_at: proposal.created.at,
        state: status.state,
        status: toJson(status),
        stale: null,
        vote_count: votes.select(db.fn.countAll<number>().as("count")),
      };
      const place = {
        block_number: proposal.blockNumber,
        log_index: db
          .selectFrom("proposals")
          .select(sql<number>`coalesce(max(log_index) + 1, 0)`.as("next"))
          .where("dao_id", "=", dao.id)
          .where("block_number", "=", proposal.blockNumber),
        transaction_hash: proposal.transactionHash ?? "",
      };
      await db
        .insertInto("proposals")
        .values({ key, dao_id: dao.id, proposal_id: ref, handle, ...place, ...told })
        .onConflict((conflict) => conflict.column("key").doUpdateSet(told))
        .execute();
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
    async find(
      daoIds: number[],
      { id, ref = id?.toString(), prefix, handle, messageId }: ProposalQuery,
    ): Promise<Proposal[]> {
      const rows = await matching({ daoIds })
        .where((eb) => {
          const ways = [];
          if (ref !== undefined) ways.push(eb("proposal_id", "=", ref));
          if (prefix) ways.push(eb("handle", "like", prefix.padEnd(64, "_")));
          if (handle) ways.push(eb("handle", "like", `${handle}%`));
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
