import type { Logged, RecordedProposal } from "../../db/stores/records.ts";
import type { ProposalDetail } from "../../governance/api/proposal.ts";
import { CHOICES, type Tally } from "../../governance/proposals/proposal.ts";
import type { Context } from "../runtime/context.ts";
import { inDecimals } from "./decimals.ts";
import { logPosition } from "./paging.ts";
import { allVotes } from "./votes.ts";

const MOMENTS = 100;
const PROPOSALS_KEPT = 200;

/** A proposal's votes, added up as far as `last`. */
interface Sum {
  /** By the hundredth of the voting period in which each falls. */
  moments: Map<number, Tally & { time: number }>;
  votes: number;
  last?: Omit<Logged, "blockTime">;
}

const NOTHING: Sum = { moments: new Map(), votes: 0 };

async function addOn(context: Context, proposal: RecordedProposal, before: Sum): Promise<Sum> {
  const { opensAt, closesAt } = proposal.status;
  const sum = { ...before, moments: new Map(before.moments) };
  let slot = Math.max(0, ...sum.moments.keys());
  const total = { for: 0n, against: 0n, abstain: 0n, ...sum.moments.get(slot) };
  for await (const votes of allVotes(context, proposal, {}, sum.last && logPosition(sum.last))) {
    for (const { choice, weight, split, time } of votes) {
      for (const each of CHOICES) total[each] += split?.[each] ?? (each === choice ? weight : 0n);
      const elapsed = (time - opensAt) / Math.max(1, closesAt - opensAt);
      slot = Math.max(slot, Math.min(MOMENTS - 1, Math.floor(elapsed * MOMENTS)));
      sum.moments.set(slot, { for: total.for, against: total.against, abstain: total.abstain, time });
    }
    sum.votes += votes.length;
    sum.last = votes.at(-1) ?? sum.last;
  }
  return sum;
}

/** Starts again if a reorg took the last vote that was added, or a vote has come to light before it. */
async function renew(context: Context, proposal: RecordedProposal, before: Sum): Promise<Sum> {
  if (before.last && (await context.db.records.hasVote(proposal.dao.id, before.last))) {
    const sum = await addOn(context, proposal, before);
    if (sum.votes >= proposal.voteCount) return sum;
  }
  return addOn(context, proposal, NOTHING);
}

/** Gives a proposal's running tally. Each vote is read once, however often the page of a busy one is asked for. */
export function cacheTallyOverTime(context: Context) {
  const cache = new Map<string, Promise<Sum>>();

  return async (proposal: RecordedProposal): Promise<ProposalDetail["tallyOverTime"]> => {
    const { key } = proposal;
    const sum = (cache.get(key) ?? Promise.resolve(NOTHING)).then((before) => renew(context, proposal, before));
    cache.delete(key);
    cache.set(
      key,
      sum.catch(() => NOTHING),
    );
    const [leastRecent] = cache.keys();
    if (leastRecent && cache.size > PROPOSALS_KEPT) cache.delete(leastRecent);
    return inDecimals([...(await sum).moments.values()]);
  };
}
