import type { Generated } from "kysely";

/** `mined` may yet be undone by a reorg, and `final` no longer. `dropped` never reached the chain. */
export type JobState = "queued" | "sent" | "mined" | "final" | "dropped";

/**
 * The part of the budget that a job draws on. `repeatable` is what the same tokens could ask for again from a new
 * account, and `upkeep` is what Gavel sends unasked.
 */
export type Share = "repeatable" | "votes" | "upkeep";

export interface RelayTables {
  relay_jobs: {
    id: Generated<number>;
    revision: Generated<number>;
    chain_id: number;
    subject: string;
    lane: string;
    share: Share;
    state: JobState;
    /** Rounded up, and a number so that the database can add it up. */
    cost_gwei: number;
    /** When its cost stops counting against the daily budget. */
    charged_until_ms: number;
    block_number: number | null;
    body: string;
  };
  /** A row for each chain, which is locked while that chain's budget is checked and drawn on. */
  relay_budgets: { chain_id: number };
  /** The steps that automatic execution has tried. */
  auto_steps: { subject: string; dao_id: number; first_ms: number; due_ms: number };
}
