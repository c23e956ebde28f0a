import type { Context } from "../runtime/context.ts";
import type { Sync } from "../sources/governor/sync/sync.ts";
import { type ActParts, publicActs } from "./acts.ts";
import { publicDaos } from "./daos.ts";
import { type FigureParts, publicFigures } from "./figures.ts";
import { publicProposals } from "./proposals.ts";
import { publicVotes } from "./votes.ts";

export type Dashboard = ReturnType<typeof createDashboard>;

/** All that anyone can read or ask for without Discord. None of it tells of a server, a member or a linked wallet. */
export function createDashboard(context: Context, parts: ActParts & FigureParts & { sync: Pick<Sync, "problem"> }) {
  return {
    daos: publicDaos(context, parts.sync, parts.allowance),
    proposals: publicProposals(context),
    votes: publicVotes(context),
    figures: publicFigures(context, parts),
    acts: publicActs(context, parts),
  };
}
