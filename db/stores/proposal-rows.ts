import type { InferResult, Kysely } from "kysely";
import { sql } from "kysely";
import type { Ballot } from "../../governance/ballots/ballot.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { asGovernorDao, isGovernorDao } from "../../governance/governor/profile.ts";
import { isGovernorProposal, type KnownGovernorProposal, usualBallotOf } from "../../governance/governor/proposal.ts";
import type { KnownProposal } from "../../governance/proposals/proposal.ts";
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

type Row = InferResult<ReturnType<typeof selectProposals>>[number];

export function ballotFrom(dao: Dao, stored: string | null): Ballot {
  return stored === null ? usualBallotOf(asGovernorDao(dao).profile) : JSON.parse(stored);
}

/** A governor's has all of `KnownGovernorProposal`. */
export function proposalFrom(row: Row): KnownProposal {
  const dao = daoFrom(row);
  const created = row.created_at === null ? null : { at: row.created_at, timepoint: row.created_timepoint ?? 0 };
  return {
    key: row.key,
    dao,
    ref: row.proposal_id,
    handle: row.handle,
    proposer: row.proposer,
    actions: fromJson(row.actions),
    description: `0x${Buffer.from(row.description).toString("hex")}`,
    title: row.title,
    summary: row.summary,
    ballot: ballotFrom(dao, row.ballot),
    blockNumber: row.block_number,
    transactionHash: row.transaction_hash || null,
    created,
    dropped: row.dropped === 1,
    status: fromNullableJson(row.status),
    analysis: fromNullableJson(row.insight),
    ...(row.shown !== null && { shown: row.shown }),
    ...(row.edits !== null && { edits: JSON.parse(row.edits) }),
    ...(row.listing !== null && { listing: JSON.parse(row.listing) }),
    ...(isGovernorDao(dao) && {
      id: BigInt(row.proposal_id),
      voteStart: BigInt(row.vote_start),
      voteEnd: BigInt(row.vote_end),
      ...(row.module !== null && { module: JSON.parse(row.module) }),
      ...(row.original !== null && { original: fromJson(row.original) }),
    }),
  };
}

export function governorProposalFrom(row: Row): KnownGovernorProposal {
  const proposal = proposalFrom(row);
  if (isGovernorProposal(proposal)) return proposal;
  throw new TypeError("This is no governor's proposal.");
}

/** A vote's choice in the form that its ballot gives it. */
export function choiceOn({ type }: Pick<Ballot, "type">) {
  return type === "approval" ? sql<string>`coalesce(votes.options, votes.choice)` : sql<string>`votes.choice`;
}
