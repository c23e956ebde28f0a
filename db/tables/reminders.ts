import type { Generated } from "kysely";

export interface ReminderTables {
  /** Members who asked for reminders. `bounces` counts the DMs that Discord has refused in a row. */
  subscribers: { guild_id: string; user_id: string; bounces: Generated<number> };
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
    created_ms: number;
  };
}
