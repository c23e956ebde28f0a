import type { Generated } from "kysely";

export interface SnapshotTables {
  /** What is still to be read from the hub. See `HubRead`. */
  hub_reads: {
    dao_id: number;
    kind: "proposal" | "check" | "vote" | "votes";
    ref: string;
    /** `null` once it has been given up. */
    due_ms: number | null;
    tries: Generated<number>;
    failures: Generated<number>;
    size: Generated<number>;
  };

  /** Signed messages for the sequencer. See `Envelope`. */
  envelopes: {
    key: string;
    dao_id: number;
    id: string;
    body: string;
    verified: number;
    state: "waiting" | "taken" | "refused";
    answer: string | null;
    tries: number;
    due_ms: number;
    signed_at: number;
  };
}
