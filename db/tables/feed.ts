import type { Generated } from "kysely";
import type { Vote } from "../../governance/ballots/ballot.ts";
import type { Address } from "../../governance/hex.ts";

/** The outbox empties `news` first: unsent cards and notes. `upkeep` is edits, and all work on threads. */
export const PRIORITIES = { news: 0, upkeep: 1 } as const;

export interface FeedTables {
  follows: {
    guild_id: string;
    dao_id: number;
    channel_id: string;
    role_id: string | null;
    /** The topics that are turned off, as a JSON list. */
    muted: Generated<string>;
    threads: Generated<number>;
    min_weight: Generated<string>;
    /** Where this server's history of the DAO starts. Older proposals get no card in it. */
    from_block: Generated<number>;
    since_block: Generated<number>;
    /** See `Follow.partOf`. */
    part_of: number | null;
    /** Whether it gets the weekly digest. */
    digest: Generated<number>;
  };
  removed_follows: { guild_id: string; dao_id: number; body: string; removed_ms: number };
  departures: { guild_id: string; left_ms: number };
  posts: {
    id: Generated<number>;
    guild_id: string;
    dao_id: number;
    /** Of a digest, the name of its flood. */
    proposal_key: string;
    kind: string;
    channel_id: string;
    thread_id: string | null;
    role_id: string | null;
    text: string | null;
    /** A JSON list. */
    reason_ids: string | null;
    last_reason: Generated<number>;
    state: Generated<"unsent" | "sent" | "skipped" | "deleted" | "joined">;
    /** Of a reminder that is `joined`, the post whose message has it too. */
    joined_to: number | null;
    message_id: string | null;
    /** Rises whenever the post has to be drawn again. */
    revision: Generated<number>;
    /** Its priority. */
    lane: Generated<number>;
    /** Within a priority, the lowest goes first. */
    turn: Generated<number>;
    /** When it next needs work, or `null` if it needs none. */
    due_ms: number | null;
    /** No edit goes out before this. */
    calm_ms: Generated<number>;
    digest: string | null;
    doubt: string | null;
    /** One bit for each of `PARTS`. */
    withheld: Generated<number>;
    failures: Generated<number>;
    problem: string | null;
    created_ms: number;
  };
  /** One row for each proposal that called for a card, whether or not it got one. */
  folds: {
    proposal_key: string;
    dao_id: number;
    /** A hash of its proposer. */
    account: string;
    /** In its chain's seconds. */
    made_at: number;
    flood: string | null;
    quiet: Generated<number>;
    contends: Generated<number>;
  };
  mutes: { guild_id: string; dao_id: number; proposer: Address };
  /** When, by its chain's time, a proposal's next reminder or warning is due. */
  alarms: { proposal_key: string; dao_id: number; chain_id: number; due_at: number };
  /** The votes that some thread wants, in the order they were seen. A reorg removes none of them. */
  reasons: {
    id: Generated<number>;
    dao_id: number;
    proposal_key: string;
    block_number: number;
    /** Or the vote's `ref`, if it has one. */
    transaction_hash: string;
    voter: Address;
    choice: Vote["choice"];
    weight: string;
    reason: string;
    undone: Generated<number>;
    name: string | null;
    /** When the name was looked up: `null` if that is still to do, and 0 if it failed. */
    named_ms: number | null;
  };
}
