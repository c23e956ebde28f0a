import { setTimeout as sleep } from "node:timers/promises";
import type { DelegatesReply, StatsReply, TreasuryReply, UserReply } from "../../governance/api/figures.ts";
import type { PageRequest } from "../../governance/api/values.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Freshness, ProposalName } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import type { startDelegates } from "../delegates/delegates.ts";
import type { Context } from "../runtime/context.ts";
import type { createStats } from "../stats/stats.ts";
import type { startTreasury } from "../treasury/treasury.ts";
import { inDecimals } from "./decimals.ts";
import { daoIdentityOf, proposalNameOf } from "./names.ts";

const FIRST_READING = { looks: 10, everyMs: 150 };

export interface FigureParts {
  treasury: ReturnType<typeof startTreasury>;
  delegates: ReturnType<typeof startDelegates>;
  stats: ReturnType<typeof createStats>;
}

/** The first request for some figures is what has them read, so it waits a moment rather than come back empty. */
async function onceRead<Figures extends Freshness>(read: () => Promise<Figures>): Promise<Figures> {
  let figures = await read();
  for (let look = 0; look < FIRST_READING.looks && figures.loading && !figures.asOf; look++) {
    await sleep(FIRST_READING.everyMs);
    figures = await read();
  }
  return figures;
}

/** Treasuries, delegates and statistics, as the public sees them. */
export function publicFigures(context: Context, parts: FigureParts) {
  function linked<Entry extends { proposal: ProposalName }>(dao: Dao, { proposal, ...entry }: Entry) {
    return { ...entry, proposal: { ...proposalNameOf(context, { ...proposal, dao }), state: proposal.state } };
  }

  return {
    async treasury(dao: Dao): Promise<TreasuryReply> {
      const treasury = await onceRead(() => parts.treasury.of(dao));
      return inDecimals({ ...treasury, commitments: treasury.commitments.map((entry) => linked(dao, entry)) });
    },

    async delegates(dao: Dao, request: PageRequest): Promise<DelegatesReply> {
      const { delegates, next, ...rest } = await onceRead(() => parts.delegates.list(dao, request));
      return inDecimals({ ...rest, items: delegates, nextCursor: next });
    },

    async stats(dao: Dao): Promise<StatsReply> {
      const stats = await onceRead(() => parts.stats.of(dao));
      return inDecimals({ ...stats, turnout: stats.turnout.map((entry) => linked(dao, entry)) });
    },

    async user(address: Address): Promise<UserReply> {
      const record = await parts.delegates.of(address);
      return inDecimals({
        ...record,
        daos: record.daos.map((each) => ({ ...each, dao: daoIdentityOf(context, each.dao) })),
      });
    },
  };
}
