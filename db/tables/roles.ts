import type { Generated } from "kysely";
import type { Threshold } from "../../governance/daos/role-rule.ts";

export interface RoleTables {
  /** All but the first two are `null` for a role that any linked wallet earns. A rule has a DAO or a `token`. */
  role_rules: {
    guild_id: string;
    role_id: string;
    dao_id: number | null;
    measure: Threshold["measure"] | null;
    minimum: string | null;
    token: string | null;
    among: number | null;
  };
  /** The roles that Gavel may take back. A row is written before its role is given, and outlives its rule. */
  role_grants: { guild_id: string; user_id: string; role_id: string };
  /** When each member's roles are next looked at. Whoever has a grant has a row here. */
  role_checks: {
    guild_id: string;
    user_id: string;
    /** Rises with each new reason to look, so that one which comes during a look is not lost. */
    revision: Generated<number>;
    /** A member who is due at once has a time long past, so that it stays past when the clock is set back. */
    due_ms: number;
    /** 1 if something happened to this very member, which puts them ahead of sweeps. 2 if it may cost them a role. */
    urgent: Generated<number>;
    /** When something last did. */
    heard_ms: Generated<number>;
    /** Where the last event about them was. */
    chain_id: Generated<number>;
    block_number: Generated<number>;
    failures: Generated<number>;
    problem: string | null;
    /** For a member who asked to be forgotten: when their rows go, even if Discord never took their roles back. */
    give_up_ms: number | null;
  };
}
