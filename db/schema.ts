import type { Generated } from "kysely";
import type { ClockKind } from "../governance/governor.ts";
import type { ProposalState, Vote } from "../governance/proposal.ts";

/*
 * The tables as the latest migration leaves them. Amounts and on-chain ids are decimal text, flags are 0 or 1, and
 * `_ms` columns are wall-clock milliseconds, so that SQLite and PostgreSQL hold the same values.
 */

interface LogColumns {
  dao_id: number;
  block_number: number;
  log_index: number;
  transaction_hash: string;
  proposal_id: string;
}

export interface Schema {
  settings: { name: string; value: string };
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
  follows: { guild_id: string; dao_id: number; channel_id: string };
  departures: { guild_id: string; left_ms: number };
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
  posts: {
    id: Generated<number>;
    guild_id: string;
    dao_id: number;
    proposal_key: string;
    kind: string;
    channel_id: string;
    extra: string | null;
    state: Generated<"unsent" | "sent" | "skipped" | "deleted">;
    message_id: string | null;
    /** Rises whenever the post has to be drawn again. */
    revision: Generated<number>;
    /** When it next needs work, or `null` if it needs none. */
    due_ms: number | null;
    /** No edit goes out before this. */
    calm_ms: Generated<number>;
    digest: string | null;
    doubt: string | null;
    withheld: Generated<number>;
    failures: Generated<number>;
    problem: string | null;
    created_ms: number;
  };
  wallets: { guild_id: string; address: string; user_id: string; linked_ms: number };
  links: { id: string; guild_id: string | null; user_id: string | null; body: string; keep_until_ms: number };
  challenges: { nonce: string; link_id: string; body: string; used: Generated<number> };
}
