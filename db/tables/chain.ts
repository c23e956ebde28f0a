import type { Generated } from "kysely";
import type { Vote } from "../../governance/ballots/ballot.ts";
import type { FindingKind } from "../../governance/governor/findings.ts";
import type { ClockKind } from "../../governance/governor/profile.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";

interface LogColumns {
  dao_id: number;
  block_number: number;
  log_index: number;
  /** Empty for what no transaction made. */
  transaction_hash: string;
  proposal_id: string;
}

export interface ChainTables {
  cursors: {
    chain_id: number;
    block_number: number;
    settled_block: number;
    block_time: number;
    swept_block: number | null;
  };
  gaps: { chain_id: number; from_block: number; to_block: number };
  findings: { dao_id: number; kind: FindingKind; proposal_id: string };
  rpc_calls: { chain_id: number; process: string; minute: number; calls: number };
  blocks: { chain_id: number; number: number; hash: string };
  daos: {
    id: Generated<number>;
    source: Generated<string>;
    /** A governor's chain and address. Any other source's DAO has 0 and its `ref`, so no follower of a chain sees it. */
    chain_id: number;
    address: string;
    /** A governor has none, since its profile tells the same. */
    identity: string | null;
    /** Whether it holds one server's polls, and so is in no list of DAOs. */
    is_own: Generated<number>;
    profile: string;
    added_block: number;
    start_block: number | null;
    /** Whether `start_block` may be a moderator's, and so later than the governor's first. */
    start_given: Generated<number>;
    history_block: number | null;
    history_calls: number | null;
    audited: Generated<number>;
  };
  proposals: LogColumns & {
    key: string;
    handle: string;
    proposer: string;
    actions: string;
    /** `null` for the usual ballot of its governor. */
    ballot: string | null;
    listing: string | null;
    description: Uint8Array;
    /** The description as Markdown, in hex, where it is written in another form. */
    shown: string | null;
    /** The voting module that its log named, with its data. */
    module: string | null;
    /** Its actions and description as its log gave them, once either has been replaced. */
    original: string | null;
    edits: string | null;
    title: string;
    summary: string;
    vote_start: string;
    vote_end: string;
    created_at: number | null;
    created_timepoint: number | null;
    dropped: Generated<number>;
    /** Its stored votes, counted whenever its status is read. */
    vote_count: Generated<number>;
    /** Who has to read its status again, if anyone. */
    stale: "live" | "history" | null;
    state: ProposalState | null;
    status: string | null;
    status_block: number | null;
    boundary_clock: ClockKind | null;
    boundary_at: number | null;
    insight: string | null;
    /** The chain's time at which to work that out again, and how often it has been outdated since it last was. */
    insight_due: number | null;
    outdated: Generated<number>;
    /** Whether its votes have been added up since its status was read. */
    audited: Generated<number>;
  };
  /** `source` is `null` until Sourcify has answered, and on a chain that it does not know. */
  sources: {
    chain_id: number;
    address: string;
    source: string | null;
    is_final: Generated<number>;
    checked_ms: Generated<number>;
    wanted: Generated<number>;
  };
  signatures: { dao_id: number; selector: string; signature: string; added_ms: number };
  votes: LogColumns & {
    voter: string;
    choice: Vote["choice"];
    weight: string;
    split: string | null;
    /** Those that it approves, if its ballot is one of approval. Its `choice` is then `for`. */
    options: string | null;
    reason: string;
    block_time: number | null;
    /** Its source's id for a vote that a later one can replace. */
    ref: string | null;
  };
  /** The ids of the proposals elsewhere that a proposal's text links to. */
  citations: { dao_id: number; proposal_key: string; cited: string };

  /** An edit has the actions or the description that it set, or both, and its message. */
  milestones: LogColumns & {
    kind: string;
    block_time: number | null;
    actions: string | null;
    description: string | null;
    message: string | null;
  };
}
