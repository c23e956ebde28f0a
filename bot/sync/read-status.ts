import { summariseActions } from "../../chain/actions/index.ts";
import type { Block, Chain } from "../../chain/chain.ts";
import { openGovernor } from "../../chain/open-governor.ts";
import { simulate } from "../../chain/simulate/simulate.ts";
import { clocksAt, estimateTime, type Moment, showableTime } from "../../governance/clock.ts";
import type { DatedStatus, Insight, KnownProposal } from "../../governance/known-proposal.ts";
import { LIVE_STATES } from "../../governance/lifecycle.ts";
import type { ProposalStatus } from "../../governance/proposal.ts";
import type { Context } from "../context.ts";
import { requireBlock } from "./find-fork.ts";

function momentOf({ dao }: KnownProposal, block: Block): Moment {
  return { at: block.timestamp, timepoint: clocksAt(block)[dao.profile.clock] };
}

async function creationOf(chain: Chain, proposal: KnownProposal, head: Block): Promise<Moment> {
  if (proposal.created) return proposal.created;
  return momentOf(
    proposal,
    proposal.blockNumber === head.number ? head : await requireBlock(chain, proposal.blockNumber),
  );
}

async function withDates(
  chain: Chain,
  proposal: KnownProposal,
  status: ProposalStatus,
  created: Moment,
  head: Block,
): Promise<DatedStatus> {
  const { clock } = proposal.dao.profile;
  if (clock === "timestamp") {
    return { ...status, opensAt: showableTime(proposal.voteStart), closesAt: showableTime(status.voteEnd) };
  }
  const { own, l1 } = await chain.blockSeconds();
  const pace = clock === "l1-block" ? (l1 ?? own) : own;
  const dateOf = (timepoint: bigint) => estimateTime(timepoint, created, momentOf(proposal, head), pace);
  return { ...status, opensAt: dateOf(proposal.voteStart), closesAt: dateOf(status.voteEnd) };
}

/** Worked out once for each state in which the proposal can still be carried out. A card never waits on its failure. */
async function insightOf(
  { log }: Context,
  chain: Chain,
  { dao, actions, insight, status: before, key }: KnownProposal,
  { state }: ProposalStatus,
): Promise<Insight | null> {
  const live = LIVE_STATES.includes(state);
  if (insight && (!live || state === before?.state)) return live ? insight : { ...insight, simulation: null };
  try {
    const [summaries, simulation] = await Promise.all([
      summariseActions(chain, dao.profile, actions),
      live ? simulate(chain, dao.profile, actions) : null,
    ]);
    return { actions: summaries, simulation };
  } catch (error) {
    log.warn({ err: error, proposal: key }, "Could not work out what a proposal does");
    return insight;
  }
}

/** The proposal as the contract has it at `head`. `null` if the contract does not know it. */
export async function readStatus(
  context: Context,
  chain: Chain,
  proposal: KnownProposal,
  head: Block,
): Promise<KnownProposal | null> {
  const [status, created] = await Promise.all([
    openGovernor(chain, proposal.dao.profile).status(proposal, head),
    creationOf(chain, proposal, head),
  ]);
  if (!status) return null;
  const [dated, insight] = await Promise.all([
    withDates(chain, proposal, status, created, head),
    insightOf(context, chain, proposal, status),
  ]);
  return { ...proposal, created, status: dated, insight };
}
