import type { Generated } from "kysely";

export interface MemberTables {
  settings: { name: string; value: string };
  wallets: { guild_id: string; address: string; user_id: string; linked_ms: number };
  links: { id: string; guild_id: string | null; user_id: string | null; body: string; keep_until_ms: number };
  challenges: { nonce: string; link_id: string; body: string; used: Generated<number> };
}
