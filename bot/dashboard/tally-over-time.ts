import type { Logged, RecordedProposal } from "../../db/stores/records.ts";
import { countVote, type Tally } from "../../governance/ballots/ballot.ts";
import { awaitsVotes } from "../../governance/posts/notes.ts";
import type { BotContext } from "../sources/source.ts";
import { logPosition } from "./paging.ts";
import { allVotes } from "./votes.ts";

const MOMENTS = 100;
const PROPOSALS_KEPT = 200;

/** A proposal's votes, added up as far as `last`. */
interface Sum {
  /** By the hundredth of the voting period in which each falls. */
  moments: Map<number, { time: number; scores: Tally }>;
  votes: number;
  last?: Omit<Logged, "blockTime">;
}

const NOTHING: Sum = { moments: new Map(), votes: 0 };

async function addOn(context: BotContext, proposal: RecordedProposal, before: Sum): Promise<Sum> {
  const { opensAt, closesAt } = proposal.status;
  const sum = { ...before, moments: new Map(before.moments) };
  let slot = Math.max(0, ...sum.moments.keys());
  const total = { ...sum.moments.get(slot)?.scores };
  for await (const votes of allVotes(context, proposal, {}, sum.last && logPosition(sum.last))) {
    for (const vote of votes) {
      const { time } = vote;
      for (const [id, score] of Object.entries(countVote(proposal.ballot, vote))) total[id] = (total[id] ?? 0n) + score;
      const elapsed = (time - opensAt) / Math.max(1, closesAt - opensAt);
      slot = Math.max(slot, Math.min(MOMENTS - 1, Math.floor(elapsed * MOMENTS)));
      sum.moments.set(slot, { time, scores: { ...total } });
    }
    sum.votes += votes.length;
    sum.last = votes.at(-1) ?? sum.last;
  }
  return sum;
}

/** Starts again if a reorg took the last vote that was added, or a vote has come to light before it. */
async function renew(context: BotContext, proposal: RecordedProposal, before: Sum): Promise<Sum> {
  if (before.last && (await context.db.records.hasVote(proposal.dao.id, before.last))) {
    const sum = await addOn(context, proposal, before);
    // A vote that was changed has been added twice.
    if (proposal.ballot.changeable ? sum.votes === proposal.voteCount : sum.votes >= proposal.voteCount) return sum;
  }
  return addOn(context, proposal, NOTHING);
}

/** Gives a proposal's running tally. Each vote is read once, however often the page of a busy one is asked for. */
export function cacheTallyOverTime(context: BotContext) {
  const cache = new Map<string, Promise<Sum>>();

  return async (proposal: RecordedProposal) => {
    // The final count rewrites weights in place, and is followed by a reading of all the votes.
    const isRecounted = proposal.ballot.changeable && !awaitsVotes(proposal.status);
    const isLoading = isRecounted && (await context.db.hubReads.has({ kind: "votes", ref: proposal.ref }));
    const key = `${proposal.key}${isRecounted && !isLoading ? " final" : ""}`;
    const sum = (cache.get(key) ?? Promise.resolve(NOTHING)).then((before) => renew(context, proposal, before));
    cache.delete(key);
    cache.set(
      key,
      sum.catch(() => NOTHING),
    );
    const [leastRecent] = cache.keys();
    if (leastRecent && cache.size > PROPOSALS_KEPT) cache.delete(leastRecent);
    return [...(await sum).moments.values()];
  };
}
