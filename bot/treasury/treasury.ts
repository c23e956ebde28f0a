import type { Dao } from "../../governance/dao.ts";
import { treasuryOf } from "../../governance/governor.ts";
import type { Treasury } from "../../governance/treasury.ts";
import type { Context } from "../context.ts";

export function startTreasury(_context: Context) {
  return {
    /** What is stored, at once. It may start a refresh. Without `guildId`, it is the public view. */
    async of(dao: Dao, _guildId?: string): Promise<Treasury> {
      const nothing = { holdings: [], foldedAway: 0, commitments: [], movements: [], history: [] };
      return { address: treasuryOf(dao.profile), ...nothing, asOf: null, loading: true, progress: 0, missing: [] };
    },
    async stop() {},
  };
}
