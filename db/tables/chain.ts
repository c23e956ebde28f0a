import type { Generated } from "kysely";
import type { ClockKind } from "../../governance/governor.ts";
import type { ProposalState, Vote } from "../../governance/proposal.ts";

interface LogColumns {
  dao_id: number;
  block_number: number;
  log_index: number;
  transaction_hash: string;
  proposal_id: string;
}

export interface ChainTables {
  cursors: { chain_id: number; block_number: number; settled_block: number; block_time: number };
  blocks: { chain_id: number; number: number; hash: string };
  daos: {
    id: Generated<number>;
    chain_id: number;
    address: string;
    profile: string;
    added_block: number;
    start_block: number | null;
    history_block: number | null;
  };
  proposals: LogColumns & {
    key: string;
    handle: string;
    proposer: string;
    actions: string;
    description: Uint8Array;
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
  };
  votes: LogColumns & {
    voter: string;
    choice: Vote["choice"];
    weight: string;
    split: string | null;
    reason: string;
    block_time: number | null;
  };
  milestones: LogColumns & { kind: string; block_time: number | null };
}
