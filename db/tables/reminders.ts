import type { Generated } from "kysely";

export interface ReminderTables {
  /**
   * The DMs that a member wants, and how many Discord has refused in a row. With no row, they get confirmations.
   */
  subscribers: {
    guild_id: string;
    user_id: string;
    wants: "all" | "confirmations" | "none";
    bounces: Generated<number>;
  };
  /** Reminders and confirmations. They go when their server stops following their DAO. */
  direct_messages: {
    guild_id: string;
    user_id: string;
    dao_id: number;
    proposal_key: string;
    kind: "reminder" | "confirmation";
    /** Whose vote a confirmation waits for. Empty in a reminder. */
    account: string;
    state: Generated<"unsent" | "sent" | "skipped" | "failed">;
    due_ms: number;
    failures: Generated<number>;
    /** When it was first tried. It may have arrived, whatever Discord answered. */
    tried_ms: number | null;
    /** See `OwedMessage`. A JSON list. */
    fingerprints: string | null;
    /** Of a confirmation, the `ref` of the vote that the account had cast before. */
    replaces: string | null;
    created_ms: number;
  };
}
