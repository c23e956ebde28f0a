import type { Context } from "../context.ts";
import type { Sync } from "../sync/sync.ts";
import { type ActSources, publicActs } from "./acts.ts";
import { publicDaos } from "./daos.ts";
import { type FigureSources, publicFigures } from "./figures.ts";
import { publicProposals } from "./proposals.ts";
import { publicVotes } from "./votes.ts";

export type Dashboard = ReturnType<typeof createDashboard>;

/** All that anyone can read or ask for without Discord. None of it tells of a server, a member or a linked wallet. */
export function createDashboard(context: Context, parts: ActSources & FigureSources & { sync: Pick<Sync, "problem"> }) {
  return {
    daos: publicDaos(context, parts.sync, parts.allowance),
    proposals: publicProposals(context),
    votes: publicVotes(context),
    figures: publicFigures(context, parts),
    acts: publicActs(context, parts),
  };
}
