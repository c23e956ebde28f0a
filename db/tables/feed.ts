import type { Generated } from "kysely";

export interface FeedTables {
  follows: { guild_id: string; dao_id: number; channel_id: string };
  departures: { guild_id: string; left_ms: number };
  posts: {
    id: Generated<number>;
    guild_id: string;
    dao_id: number;
    proposal_key: string;
    kind: string;
    channel_id: string;
    extra: string | null;
    reason: string | null;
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
}
