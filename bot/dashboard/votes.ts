import { setImmediate as breathe } from "node:timers/promises";
import type { Position } from "../../db/keyset.ts";
import type { RecordedVote, VoteFilter } from "../../db/stores/records.ts";
import type { PageRequest } from "../../governance/api/values.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { BotContext } from "../sources/source.ts";
import { withTimes } from "./block-times.ts";
import { logPosition, POSITIONS, readPage } from "./paging.ts";

const BATCH = 2000;

export type VoteRecord = Omit<RecordedVote, "blockTime"> & { time: number; timeEstimated: boolean };

function weightPosition(vote: RecordedVote): Position {
  return [`${vote.weight}`.length, `${vote.weight}`, ...logPosition(vote)];
}

/** A proposal's votes, oldest first, in batches between which other work gets its turn. */
export async function* allVotes(
  context: BotContext,
  proposal: Proposal,
  filter: Omit<VoteFilter, "order">,
  since?: Position,
) {
  let after = since ?? null;
  for (;;) {
    const votes = await context.db.records.votes(proposal, { ...filter, order: "oldest" }, { after, limit: BATCH });
    yield await withTimes(context, proposal.dao, votes);
    const last: RecordedVote | undefined = votes[BATCH - 1];
    if (!last) return;
    after = logPosition(last);
    await breathe();
  }
}

/** Votes, by proposal and by voter. */
export function publicVotes(context: BotContext) {
  const { records } = context.db;
  return {
    all: (proposal: Proposal, filter: Omit<VoteFilter, "order">) => allVotes(context, proposal, filter),

    async on(proposal: Proposal, request: VoteFilter & PageRequest) {
      const largest = request.order === "largest";
      const page = await readPage(request, {
        shape: largest ? POSITIONS.weight : POSITIONS.log,
        read: (slice) => records.votes(proposal, request, slice),
        positionOf: largest ? weightPosition : logPosition,
      });
      return { ...page, items: await withTimes(context, proposal.dao, page.items) };
    },

    async by(dao: Dao, voter: Address, request: PageRequest) {
      const page = await readPage(request, {
        shape: POSITIONS.log,
        read: (slice) => records.votesBy(dao, voter, slice),
        positionOf: logPosition,
      });
      return { ...page, items: await withTimes(context, dao, page.items) };
    },
  };
}
