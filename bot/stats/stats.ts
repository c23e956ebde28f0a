import type { Dao } from "../../governance/dao.ts";
import type { Stats } from "../../governance/stats.ts";
import type { Context } from "../context.ts";
import type { startDelegates } from "../delegates/delegates.ts";

export function createStats(_context: Context, _delegates: ReturnType<typeof startDelegates>) {
  return {
    async of(_dao: Dao): Promise<Stats> {
      const proposals = { total: 0, passed: 0, defeated: 0, cancelled: 0, open: 0 };
      const figures = {
        passRate: null,
        turnout: [],
        votes: 0,
        voters: null,
        supply: null,
        staked: false,
        spread: null,
      };
      return { proposals, ...figures, asOf: null, loading: true, progress: 0, missing: [] };
    },
    async voteCount(_dao: Dao): Promise<number> {
      return 0;
    },
  };
}
