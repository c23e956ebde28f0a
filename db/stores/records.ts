import { type Kysely, type Selectable, sql } from "kysely";
import type { Ballot, Tally, Vote } from "../../governance/ballots/ballot.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Proposal, ProposalState } from "../../governance/proposals/proposal.ts";
import { fromNullableJson } from "../json.ts";
import { type Slice, sliced } from "../keyset.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";
import { ballotFrom, proposalFrom, selectProposals } from "./proposal-rows.ts";

export interface Logged {
  blockNumber: number;
  logIndex: number;
  transactionHash: Hex | null;
  blockTime: number | null;
}

export type RecordedVote = Vote & Logged;
export type RecordedProposal = Proposal & { logIndex: number; voteCount: number };

export interface VoteFilter {
  order: "newest" | "oldest" | "largest";
  choice?: Vote["choice"] | undefined;
  withReason?: boolean | undefined;
}

/** On the chain, and with its status read. Written so that no index fits it: one that did would be the worst to use. */
const SHOWN = sql<boolean>`dropped <> 1 and status is not null`;
const place = (table: string) => [sql.ref(`${table}.block_number`), sql.ref(`${table}.log_index`)];
/** Decimal text sorts as a number would when its length is compared first. */
const WEIGHT = [sql`length(weight)`, sql.ref("weight")];

function loggedFrom(
  row: Pick<Schema["votes"], "block_number" | "log_index" | "transaction_hash" | "block_time">,
): Logged {
  return {
    blockNumber: row.block_number,
    logIndex: row.log_index,
    transactionHash: row.transaction_hash || null,
    blockTime: row.block_time,
  };
}

function recordedFrom(row: Parameters<typeof proposalFrom>[0]): RecordedProposal[] {
  const { status, ...proposal } = proposalFrom(row);
  return status ? [{ ...proposal, status, logIndex: row.log_index, voteCount: row.vote_count }] : [];
}

function voteFrom(row: Selectable<Schema["votes"]>, { type }: Ballot): RecordedVote {
  const { voter, reason } = row;
  const choice = (type === "approval" && row.options) || row.choice;
  return {
    ...loggedFrom(row),
    voter,
    choice,
    reason,
    weight: BigInt(row.weight),
    split: fromNullableJson<Tally>(row.split),
  };
}

/** The public record. It reads nothing about a server or a member, beyond whether any server follows a DAO. */
export function recordStore(db: Kysely<Schema>) {
  const followed = () =>
    db
      .selectFrom("daos")
      .select(["id as dao_id", ...DAO_COLUMNS])
      .where("is_own", "=", 0)
      .where(({ exists, selectFrom }) =>
        exists(selectFrom("follows").select("dao_id").whereRef("dao_id", "=", "daos.id")),
      );
  const shown = () => selectProposals(db).where(SHOWN);

  return {
    /** In the order in which they were added. A position is the id. */
    async daos(slice: Slice, source?: string): Promise<Dao[]> {
      const daos = source ? followed().where("source", "=", source) : followed();
      return (await sliced(daos, [sql.ref("id")], "asc", slice).execute()).map(daoFrom);
    },

    /** The governors at an address, on every chain, or the DAO of another source that has this `ref`. */
    async daosAt(address: string): Promise<Dao[]> {
      return (await followed().where("address", "=", address).orderBy("chain_id").execute()).map(daoFrom);
    },

    async counts(daoId: number): Promise<{ proposals: number; active: number; votes: number; unread: number }> {
      const total = (each: ReturnType<typeof sql>) => sql<number>`cast(coalesce(sum(${each}), 0) as bigint)`;
      return db
        .selectFrom("proposals")
        .select([
          sql<number>`count(state)`.as("proposals"),
          total(sql`case when state = 'active' then 1 end`).as("active"),
          total(sql`vote_count`).as("votes"),
          total(sql`case when stale = 'history' then 1 end`).as("unread"),
        ])
        .where("dao_id", "=", daoId)
        .where("dropped", "=", 0)
        .executeTakeFirstOrThrow();
    },

    /** Newest first. A position is the block and the log index. */
    async proposals(
      daoId: number,
      filter: { states?: ProposalState[] | undefined; proposer?: Address | undefined },
      slice: Slice,
    ): Promise<RecordedProposal[]> {
      let query = shown().where("dao_id", "=", daoId);
      if (filter.states) query = query.where("state", "in", filter.states);
      if (filter.proposer) query = query.where("proposer", "=", filter.proposer);
      const rows = await sliced(query, place("proposals"), "desc", slice).execute();
      return rows.flatMap(recordedFrom);
    },

    async proposal(daoId: number, ref: string): Promise<RecordedProposal | undefined> {
      const rows = await shown().where("dao_id", "=", daoId).where("proposal_id", "=", ref).execute();
      return rows.flatMap(recordedFrom)[0];
    },

    /** A position is the block and the log index. For `largest`, the weight's length and digits come before those. */
    async votes(
      { dao, ref, ballot }: Proposal,
      { order, choice, withReason }: VoteFilter,
      slice: Slice,
    ): Promise<RecordedVote[]> {
      let query = db.selectFrom("votes").selectAll().where("dao_id", "=", dao.id).where("proposal_id", "=", ref);
      if (choice)
        query = query.where((eb) =>
          ballot.otherwise ? eb("choice", "=", choice).or("options", "=", choice) : eb("choice", "=", choice),
        );
      if (withReason) query = query.where("reason", "!=", "");
      const keys = order === "largest" ? [...WEIGHT, ...place("votes")] : place("votes");
      return (await sliced(query, keys, order === "oldest" ? "asc" : "desc", slice).execute()).map((row) =>
        voteFrom(row, ballot),
      );
    },

    async hasVote(daoId: number, log: Omit<Logged, "blockTime">): Promise<boolean> {
      const row = await db
        .selectFrom("votes")
        .select("transaction_hash")
        .where("dao_id", "=", daoId)
        .where("block_number", "=", log.blockNumber)
        .where("log_index", "=", log.logIndex)
        .executeTakeFirst();
      return row?.transaction_hash === (log.transactionHash ?? "");
    },

    /** Newest first. A position is the block and the log index. */
    async votesBy(dao: Dao, voter: Address, slice: Slice) {
      const query = db
        .selectFrom("votes")
        .innerJoin("proposals", (join) =>
          join.onRef("proposals.dao_id", "=", "votes.dao_id").onRef("proposals.proposal_id", "=", "votes.proposal_id"),
        )
        .selectAll("votes")
        .select(["title", "handle", "ballot"])
        .where("voter", "=", voter)
        .where("votes.dao_id", "=", dao.id)
        .where(SHOWN);
      // The `+ 0` keeps SQLite to the index by voter, where it would walk back through all the DAO's votes.
      const keys = [sql`votes.block_number + 0`, sql.ref("votes.log_index")];
      const rows = await sliced(query, keys, "desc", slice).execute();
      return rows.map((row) => ({
        ...voteFrom(row, ballotFrom(dao, row.ballot)),
        proposal: {
          dao,
          ref: row.proposal_id,
          handle: row.handle,
          title: row.title,
          ballot: ballotFrom(dao, row.ballot),
        },
      }));
    },

    async milestones({ dao, ref }: Proposal): Promise<(Logged & { kind: string })[]> {
      const rows = await db
        .selectFrom("milestones")
        .select(["kind", "block_number", "log_index", "transaction_hash", "block_time"])
        .where("dao_id", "=", dao.id)
        .where("proposal_id", "=", ref)
        .execute();
      return rows
        .map((row) => ({ ...loggedFrom(row), kind: row.kind }))
        .sort((one, other) => one.blockNumber - other.blockNumber || one.logIndex - other.logIndex);
    },

    /** The block in which a proposal of this DAO was last executed. */
    async lastExecution(daoId: number): Promise<number | undefined> {
      const row = await db
        .selectFrom("milestones")
        .select("block_number")
        .where("dao_id", "=", daoId)
        .where("kind", "=", "executed")
        .orderBy("block_number", "desc")
        .limit(1)
        .executeTakeFirst();
      return row?.block_number;
    },

    /** The blocks whose times are known because a proposal was made in them, oldest first. */
    datedBlocks(daoId: number): Promise<{ block: number; time: number }[]> {
      return db
        .selectFrom("proposals")
        .select(["block_number as block", "created_at as time"])
        .where("dao_id", "=", daoId)
        .where("dropped", "=", 0)
        .where("created_at", "is not", null)
        .$narrowType<{ time: number }>()
        .orderBy("block_number")
        .execute();
    },
  };
}
