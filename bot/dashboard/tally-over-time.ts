import type { RecordedProposal } from "../../db/stores/records.ts";
import type { ProposalDetail } from "../../governance/api/proposal.ts";
import { CHOICES, type Tally } from "../../governance/proposal.ts";
import type { Context } from "../context.ts";
import { inDecimals } from "./decimals.ts";
import { allVotes } from "./votes.ts";

const MOMENTS = 100;
const PROPOSALS_KEPT = 200;

type Series = ProposalDetail["tallyOverTime"];

async function addUp(context: Context, proposal: RecordedProposal): Promise<Series> {
  const { opensAt, closesAt } = proposal.status;
  const total: Tally = { for: 0n, against: 0n, abstain: 0n };
  const moments = new Map<number, Tally & { time: number }>();
  for await (const votes of allVotes(context, proposal)) {
    for (const { choice, weight, split, time } of votes) {
      for (const each of CHOICES) total[each] += split?.[each] ?? (each === choice ? weight : 0n);
      const elapsed = (time - opensAt) / Math.max(1, closesAt - opensAt);
      moments.set(Math.max(0, Math.min(MOMENTS - 1, Math.floor(elapsed * MOMENTS))), { ...total, time });
    }
  }
  return inDecimals([...moments.values()]);
}

/** Gives a proposal's running tally, which is added up again only when its votes have changed. */
export function cacheTallyOverTime(context: Context): (proposal: RecordedProposal) => Promise<Series> {
  const cache = new Map<string, { version: string; series: Promise<Series> }>();

  return (proposal) => {
    const { key, voteCount, status } = proposal;
    const version = [voteCount, status.state, ...Object.values(status.tally ?? {})].join();
    const kept = cache.get(key);
    const series = kept?.version === version ? kept.series : addUp(context, proposal);
    cache.delete(key);
    cache.set(key, { version, series });
    const [leastRecent] = cache.keys();
    if (leastRecent && cache.size > PROPOSALS_KEPT) cache.delete(leastRecent);
    return series.catch((error) => {
      cache.delete(key);
      throw error;
    });
  };
}
