import { summariseActions } from "../../chain/actions/index.ts";
import { simulate, UNANSWERED } from "../../chain/simulate/simulate.ts";
import type { Clocks } from "../../governance/clock.ts";
import type { Insight, KnownProposal, Proposal } from "../../governance/known-proposal.ts";
import { type Boundary, eventually, LIVE_STATES } from "../../governance/lifecycle.ts";
import type { ProposalStatus } from "../../governance/proposal.ts";
import { type Context, chainOf } from "../context.ts";

const FIRST_RETRY_SECONDS = 30;
const LONGEST_RETRY_SECONDS = 3600;
/** Ethereum's. On a faster chain a retry's boundary comes early, and is set again. */
const BLOCK_SECONDS = 12;

/** A card never waits on a failure here. */
async function workOut(context: Context, proposal: KnownProposal, live: boolean): Promise<Insight | null> {
  const { dao, actions, insight, key } = proposal;
  const chain = chainOf(context, dao);
  try {
    const [summaries, simulation] = await Promise.all([
      summariseActions(chain, dao.profile, actions),
      live ? simulate(chain, dao.profile, actions) : null,
    ]);
    return { actions: summaries, simulation };
  } catch (error) {
    context.log.warn({ err: error, proposal: key }, "Could not work out what a proposal does");
    return insight && { actions: insight.actions, simulation: UNANSWERED };
  }
}

/** What the follower stores. It is worked out for each live state, again once the timelock is ready, and never for a vote. */
export async function insightOf(
  context: Context,
  proposal: KnownProposal,
  { state, eta }: ProposalStatus,
  chainTime: number,
): Promise<Insight | null> {
  const { insight, status: before } = proposal;
  const live = LIVE_STATES.includes(state);
  if (insight && !live) return { actions: insight.actions, simulation: null };
  const ready = state === "queued" && eta !== null && eta <= chainTime;
  const due = state !== before?.state || ready || (insight?.retry && insight.retry.at <= chainTime);
  if (insight && !due) return insight;

  const fresh = await workOut(context, proposal, live);
  if (fresh?.simulation !== UNANSWERED) return fresh;
  const seconds = insight?.retry ? Math.min(2 * insight.retry.seconds, LONGEST_RETRY_SECONDS) : FIRST_RETRY_SECONDS;
  return { ...fresh, retry: { at: chainTime + seconds, seconds } };
}

/** Brings a boundary forward for a live proposal that has no verdict yet, since no vote may come to prompt one. */
export function withRetry(next: Boundary | null, proposal: KnownProposal, now: Clocks): Boundary | null {
  const { insight, status, created } = proposal;
  if (!status || !created || !LIVE_STATES.includes(status.state)) return next;
  const at = insight ? insight.retry?.at : eventually(created.at, now).at;
  if (at === undefined) return next;
  if (!next) return { clock: "timestamp", at };
  const ticks = Math.ceil((at - now.timestamp) / (next.clock === "timestamp" ? 1 : BLOCK_SECONDS));
  return { clock: next.clock, at: Math.min(next.at, now[next.clock] + ticks) };
}

/** The proposal with a verdict of this moment, which its card and its pages then show too. */
export async function simulatedNow(context: Context, proposal: Proposal): Promise<Proposal> {
  const insight = await workOut(context, proposal, true);
  if (insight && insight.simulation !== UNANSWERED) {
    await context.db.transaction(async ({ statuses, posts }) => {
      await statuses.saveInsight(proposal.key, insight);
      await posts.redraw(proposal.key, "tally", context.now());
    });
  }
  return { ...proposal, insight };
}
