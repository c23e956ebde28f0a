import type { z } from "zod";
import type { DaoRecord } from "../../../bot/dashboard/daos.ts";
import type { ProposalRecord, RecordedProposal } from "../../../bot/dashboard/proposals.ts";
import type { DatedRules } from "../../../bot/dashboard/rules.ts";
import type { VoteRecord } from "../../../bot/dashboard/votes.ts";
import type { Ballot } from "../../../governance/ballots/ballot.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { AddressRecord, DelegatePage } from "../../../governance/figures/delegates.ts";
import type { Stats } from "../../../governance/figures/stats.ts";
import type { Treasury } from "../../../governance/figures/treasury.ts";
import type { Proposal, ProposalState } from "../../../governance/proposals/proposal.ts";

/** One reply of the API: its schema, and how a record is put in it. */
export interface Presenter<Given extends unknown[], Reply = unknown> {
  schema: z.ZodType;
  of(...given: Given): Reply;
}

/** Checks that a presenter fits its schema. */
export function presenter<Schema extends z.ZodType, Given extends unknown[]>(
  schema: Schema,
  of: (...given: Given) => z.infer<Schema>,
): Presenter<Given, z.infer<Schema>> {
  return { schema, of };
}

export type ProposalOfVote = Pick<Proposal, "dao" | "ref" | "handle" | "title" | "ballot">;

/** All that differs between versions of the API. They have the same routes, which read the same records. */
export interface Version {
  number: number;
  /** What its document says of ids and amounts, and of the `dao` in a path. */
  about: { amounts: string; dao: string };
  /** The one source whose DAOs it has, if it does not have all. */
  source?: string;
  /** The stored states that it calls `unknown`, besides that one. */
  unnamed?: ProposalState[];
  states: readonly ProposalState[];
  /** A choice as a vote's body gives it, and as it filters a list of votes. */
  choice: {
    cast: z.ZodType<string>;
    otherNames: string[];
    filter: z.ZodType<string>;
    read(ballot: Ballot, given: string): string;
    /** The stored choice that a filter asks for. `undefined` is any. */
    stored(ballot: Ballot, given: string): string | undefined;
  };
  dao: Presenter<[DaoRecord]>;
  daoDetail: Presenter<[DaoRecord, DatedRules | null]>;
  proposal: Presenter<[RecordedProposal]>;
  proposalDetail: Presenter<[ProposalRecord]>;
  vote: Presenter<[VoteRecord, ProposalOfVote]>;
  userVote: Presenter<[VoteRecord, ProposalOfVote]>;
  /** The cells for a vote's choice and weight. */
  csv(vote: VoteRecord, proposal: Proposal): [choice: string, weight: string];
  treasury: Presenter<[Treasury, Dao]>;
  delegates: Presenter<[DelegatePage, Dao]>;
  stats: Presenter<[Stats, Dao]>;
  user: Presenter<[AddressRecord]>;
}
