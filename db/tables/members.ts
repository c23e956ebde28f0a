import type { Generated } from "kysely";
import type { Sending } from "../../governance/signing/sending.ts";

export interface MemberTables {
  settings: { name: string; value: string };
  wallets: { guild_id: string; address: string; user_id: string; linked_ms: number };
  links: { id: string; guild_id: string | null; user_id: string | null; body: string; keep_until_ms: number };
  challenges: { nonce: string; link_id: string; body: string; used: Generated<number> };
  /** See `Sending`. */
  sendings: {
    link_id: string;
    account: string;
    subject: string;
    ticket: string;
    after_block: number;
    state: Sending["state"];
    turn: string | null;
    handed: number;
    handed_ms: number;
    hash: string | null;
    past_hashes: string;
    proof: string | null;
    outcome: Sending["outcome"];
  };
  /** A wallet that a member has lost to another's sign-in. `due_ms` is that of the DM, while one is owed. */
  takeovers: {
    guild_id: string;
    user_id: string;
    account: string;
    taken_ms: number;
    due_ms: number | null;
    failures: Generated<number>;
    tried_ms: number | null;
    /** See `OwedMessage`. A JSON list. */
    fingerprints: string | null;
  };
}

export interface DraftTables {
  drafts: {
    id: string;
    guild_id: string;
    user_id: string;
    kind: string;
    body: string;
    stamp: Generated<string>;
    updated_ms: number;
  };
  /** `fingerprint` is that of its text and actions, and `proposal_key` the proposal that has the same. */
  shared_drafts: {
    key: string;
    guild_id: string;
    user_id: string;
    dao_id: number;
    fingerprint: string;
    body: string;
    proposal_key: string | null;
    shared_ms: number;
  };
}
