import { examine } from "../../../../chain/effects/examine.ts";
import { OverBudget } from "../../../../chain/errors.ts";
import { UNANSWERED } from "../../../../chain/simulate/simulate.ts";
import { isDatabaseFault } from "../../../../db/fault.ts";
import type { Dated } from "../../../../db/stores/analyses.ts";
import { byOption } from "../../../../governance/effects/by-option.ts";
import { NO_RECORD } from "../../../../governance/effects/record.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { readsAlike } from "../../../../governance/governor/profile.ts";
import type { GovernorProposal } from "../../../../governance/governor/proposal.ts";
import { isStillOpen, LIVE_STATES } from "../../../../governance/proposals/lifecycle.ts";
import { type Action, failureOf, isSignal } from "../../../../governance/proposals/proposal.ts";
import { type Context, chainOf } from "../../../runtime/context.ts";
import { knowledgeFor, recordFor } from "./background.ts";

/** So that it is done within the hour, though the head is read only every few minutes. */
export const AGAIN_SECONDS = 45 * 60;
const ABANDONED_AGAIN_SECONDS = 86_400;

/** What these actions would do now. `chainTime` is `null` for a proposal that is over. */
export async function examineActions(
  context: Context,
  { dao, actions, key }: { dao: GovernorDao; actions: Action[]; key: string },
  chainTime: number | null,
) {
  const isLive = chainTime !== null;
  const knowledge = await knowledgeFor(context, dao, actions, isLive);
  if (isLive) await context.db.verified.want(dao.profile.chainId, knowledge.unknown);
  const record = isLive ? await recordFor(context, dao, key) : NO_RECORD;
  // A chain with no traffic has an old head, and a test chain may be ahead of the calendar.
  const at = isLive ? Math.max(chainTime, Math.floor(context.now() / 1000)) : null;
  return examine(chainOf(context, dao), dao.profile, actions, { at, knowledge, record });
}

function nextTime(proposal: GovernorProposal, chainTime: number): number | null {
  const { status } = proposal;
  if (!LIVE_STATES.includes(status.state) || isSignal(proposal)) return null;
  const again = chainTime + (isStillOpen(status, chainTime) ? AGAIN_SECONDS : ABANDONED_AGAIN_SECONDS);
  return status.eta !== null && status.eta > chainTime ? Math.min(status.eta, again) : again;
}

/**
 * A proposal's analysis for the state that it is in. A card never waits on a failure here: what was known then stands,
 * with its time, and is due at once.
 */
export async function workOut(context: Context, proposal: GovernorProposal, chainTime: number): Promise<Dated> {
  const { analysis: earlier, status, key } = proposal;
  const isLive = LIVE_STATES.includes(status.state);
  if (earlier?.effects && !isLive) {
    return { analysis: { ...earlier, simulation: null, effects: { ...earlier.effects, at: null } }, due: null };
  }
  try {
    const dao = {
      ...proposal.dao,
      profile: { ...proposal.dao.profile, timelock: status.executor ?? proposal.dao.profile.timelock },
    };
    const found = await examineActions(context, { ...proposal, dao }, isLive ? chainTime : null);
    // That all its options would fail together says nothing of the winners.
    const simulation = found.simulation === UNANSWERED ? UNANSWERED : null;
    const analysis = status.mayNotAllRun ? { ...byOption(proposal.ballot, found), simulation } : found;
    if (analysis.simulation !== UNANSWERED) return { analysis, due: nextTime(proposal, chainTime) };
    return { analysis: earlier?.effects?.at ? earlier : analysis, due: 0 };
  } catch (error) {
    if (isDatabaseFault(error)) throw error;
    const level = error instanceof OverBudget ? "debug" : "warn";
    context.log[level]({ err: error, proposal: key }, "Could not work out what a proposal does");
    return { analysis: earlier && !isLive ? { ...earlier, simulation: null } : earlier, due: 0 };
  }
}

/** Works a proposal out again, for its card and its pages too. `seen` is how often it had been outdated. */
export async function renewAnalysis(
  context: Context,
  proposal: GovernorProposal,
  chainTime: number,
  seen = 0,
): Promise<Dated> {
  const dated = await workOut(context, proposal, chainTime);
  if (dated.analysis === proposal.analysis) return dated;
  const isNews = failureOf({ ...proposal, analysis: dated.analysis }) !== failureOf(proposal);
  await context.db.transaction(async ({ daos, analyses, contents, posts }) => {
    // The DAO may have moved to another timelock or token while this was worked out.
    const profile = (await daos.governor(proposal.dao.id))?.profile;
    if (!profile || !readsAlike(profile, proposal.dao.profile)) return;
    if ((await contents.edition(proposal.key)) !== proposal.edits?.edition) return;
    if (!(await analyses.save(proposal.key, proposal.status.state, dated, seen))) return;
    await posts.redraw(proposal.key, isNews ? "outlook" : "tally", context.now());
  });
  return dated;
}

/** The proposal with a verdict of this moment. If the chain does not answer, it has none. */
export async function simulatedNow(
  context: Context,
  proposal: GovernorProposal,
  chainTime: number,
): Promise<GovernorProposal> {
  const { analysis, due } = await renewAnalysis(context, proposal, chainTime);
  return { ...proposal, analysis: analysis && due === 0 ? { ...analysis, simulation: UNANSWERED } : analysis };
}
