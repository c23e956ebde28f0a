import type { Generated } from "kysely";

interface OfPoll {
  poll_key: string;
  dao_id: number;
}

/** Times here are Unix seconds. */
export interface PollTables {
  polls: {
    /** That of its proposal. */
    key: string;
    dao_id: number;
    guild_id: string;
    author_id: string | null;
    terms: string;
    closes_at: number;
    closed_at: number | null;
    /** It goes up with each change, and `counted` is the one that its proposal shows. */
    revision: number;
    counted: Generated<number>;
    /** When it next has to be counted. `null` once its result is stored. */
    due_at: number | null;
    /** See `Watch`. */
    watch: string | null;
    watch_at: number | null;
  };
  /** A signed ballot's `id` is its voter's address, and any other's is random. `user_id` goes at the close. */
  poll_ballots: OfPoll & { id: string; user_id: string | null; choice: string; weight: string; signed: string | null };
  /** What a wallet weighs in an open poll, and the one ballot that it is part of. */
  poll_wallets: OfPoll & { address: string; weight: string; ballot_id: string | null };
  /** What an account has gained of an open poll's token since the opening, less what it has lost. */
  poll_flows: OfPoll & { address: string; amount: string };
}
