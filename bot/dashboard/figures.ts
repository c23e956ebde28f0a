import { setTimeout as sleep } from "node:timers/promises";
import type { PageRequest } from "../../governance/api/values.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Freshness } from "../../governance/figures/treasury.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { startDelegates } from "../delegates/delegates.ts";
import type { createNonVoters } from "../delegates/non-voters.ts";
import type { createStats } from "../stats/stats.ts";
import type { startTreasury } from "../treasury/treasury.ts";

const FIRST_READING = { looks: 10, everyMs: 150 };

export interface FigureParts {
  treasury: ReturnType<typeof startTreasury>;
  delegates: ReturnType<typeof startDelegates>;
  stats: ReturnType<typeof createStats>;
  nonVoters: ReturnType<typeof createNonVoters>;
}

/** A request for some figures is what has them read, so it waits a moment rather than come back empty or outdated. */
async function onceRead<Figures extends Freshness>(read: () => Promise<Figures>): Promise<Figures> {
  let figures = await read();
  for (let look = 0; look < FIRST_READING.looks && figures.loading && (!figures.asOf || figures.isOutdated); look++) {
    await sleep(FIRST_READING.everyMs);
    figures = await read();
  }
  return figures;
}

/** Treasuries, delegates and statistics, as the public sees them. */
export function publicFigures({ treasury, delegates, stats, nonVoters }: FigureParts) {
  return {
    treasury: (dao: Dao) => onceRead(() => treasury.of(dao)),
    delegates: (dao: Dao, request: PageRequest) => onceRead(() => delegates.list(dao, request)),
    stats: (dao: Dao) => onceRead(() => stats.of(dao)),
    user: delegates.of,
    nonVoters: (proposal: Proposal) => onceRead(() => nonVoters(proposal)),
  };
}
