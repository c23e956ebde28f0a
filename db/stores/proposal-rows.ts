import type { InferResult, Kysely } from "kysely";
import type { KnownProposal } from "../../governance/proposals/known-proposal.ts";
import { fromJson, fromNullableJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";

/** The start of any query for whole proposals. */
export function selectProposals(db: Kysely<Schema>) {
  return db
    .selectFrom("proposals")
    .innerJoin("daos", "daos.id", "proposals.dao_id")
    .selectAll("proposals")
    .select(DAO_COLUMNS);
}

export function proposalFrom(row: InferResult<ReturnType<typeof selectProposals>>[number]): KnownProposal {
  return {
    key: row.key,
    dao: daoFrom(row),
    id: BigInt(row.proposal_id),
    proposer: row.proposer,
    actions: fromJson(row.actions),
    description: `0x${Buffer.from(row.description).toString("hex")}`,
    title: row.title,
    summary: row.summary,
    voteStart: BigInt(row.vote_start),
    voteEnd: BigInt(row.vote_end),
    blockNumber: row.block_number,
    transactionHash: row.transaction_hash,
    created: row.created_at === null ? null : { at: row.created_at, timepoint: row.created_timepoint ?? 0 },
    dropped: row.dropped === 1,
    status: fromNullableJson(row.status),
    analysis: fromNullableJson(row.insight),
  };
}
