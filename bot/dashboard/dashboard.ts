import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { calendarOf } from "../../governance/proposals/calendar.ts";
import type { BotContext } from "../sources/source.ts";
import { createVisitorQueue } from "../visitors/queue.ts";
import { type ActParts, publicActs } from "./acts.ts";
import { startChanges } from "./changes.ts";
import { publicDaos } from "./daos.ts";
import { type FigureParts, publicFigures } from "./figures.ts";
import { publicHoldings } from "./holdings.ts";
import { publicLedgers } from "./ledger.ts";
import { publicProposals } from "./proposals.ts";
import { createStamps } from "./stamps.ts";
import { publicVotes } from "./votes.ts";

const IN_CALENDAR = 100;

export type Dashboard = ReturnType<typeof createDashboard>;

/** All that anyone can read or ask for without Discord. None of it tells of a server, a member or a linked wallet. */
export function createDashboard(context: BotContext, parts: ActParts & FigureParts) {
  const daos = publicDaos(context, parts.allowance);
  return {
    url: context.dashboardUrl,
    chainOf({ chainId }: Dao) {
      const { name, currency, explorerUrl } = describeChain(chainId);
      return { name, currency, explorerUrl };
    },
    daos,
    inTurn: createVisitorQueue(context),
    changes: startChanges(context, createStamps(context, daos, parts)),
    holdings: publicHoldings(context, parts.allowance),
    proposals: publicProposals(context),
    votes: publicVotes(context),
    figures: publicFigures(parts),
    acts: publicActs(context, parts),
    ledgers: publicLedgers(context, parts),

    async calendar(dao: Dao): Promise<string> {
      const { db, dashboardUrl, now } = context;
      const proposals = await db.proposals.getAll(await db.folds.heard(dao.id, IN_CALENDAR));
      return calendarOf(dao, proposals, dashboardUrl, Math.floor(now() / 1000));
    },
  };
}
