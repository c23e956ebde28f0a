import { type Block, type Chain, requireBlock } from "../../../../chain/chain.ts";
import { secondsPerTick } from "../../../../chain/governor-clock.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import { clocksAt, estimateTime, type Moment, showableTime } from "../../../../governance/governor/clock.ts";
import type {
  GovernorProposal,
  GovernorStatus,
  KnownGovernorProposal,
  Learnt,
} from "../../../../governance/governor/proposal.ts";
import { isDecided } from "../../../../governance/proposals/lifecycle.ts";
import type { Context } from "../../../runtime/context.ts";
import { workOut } from "../analysis/analyse.ts";
import type { Answer } from "./save-status.ts";

function momentOf({ dao }: KnownGovernorProposal, block: Block): Moment {
  return { at: block.timestamp, timepoint: clocksAt(block)[dao.profile.clock] };
}

async function creationOf(chain: Chain, proposal: KnownGovernorProposal, head: Block): Promise<Moment> {
  if (proposal.created) return proposal.created;
  return momentOf(
    proposal,
    proposal.blockNumber === head.number ? head : await requireBlock(chain, proposal.blockNumber),
  );
}

const editable = ({ editEnd }: GovernorStatus, dateOf: (timepoint: bigint) => number) =>
  editEnd !== undefined && { editableUntil: dateOf(editEnd) };

async function withDates(
  chain: Chain,
  proposal: KnownGovernorProposal,
  status: GovernorStatus,
  created: Moment,
  head: Block,
): Promise<GovernorProposal["status"]> {
  const { clock } = proposal.dao.profile;
  if (clock === "timestamp") {
    return {
      ...status,
      ...editable(status, showableTime),
      opensAt: showableTime(proposal.voteStart),
      closesAt: showableTime(status.voteEnd),
    };
  }
  const pace = await secondsPerTick(chain, clock);
  const dateOf = (timepoint: bigint) => estimateTime(timepoint, created, momentOf(proposal, head), pace);
  // A moment that had passed at an earlier reading was dated from closer by, and stays where it is.
  const earlier = proposal.created && proposal.status;
  const hadOpened = earlier && earlier.state !== "pending" && status.state !== "pending";
  const hadClosed = earlier && isDecided(earlier.state) && isDecided(status.state);
  return {
    ...status,
    ...editable(status, dateOf),
    opensAt: hadOpened ? earlier.opensAt : dateOf(proposal.voteStart),
    closesAt: hadClosed ? earlier.closesAt : dateOf(status.voteEnd),
  };
}

/** The proposal as the contract has it at `head`, with the analysis that it had. `null` if the contract does not know it. */
export async function readState(
  chain: Chain,
  proposal: KnownGovernorProposal,
  head: Block,
): Promise<(GovernorProposal & { learnt?: Learnt }) | null> {
  const [answer, created] = await Promise.all([
    openGovernor(chain, proposal.dao.profile).status(proposal, head),
    creationOf(chain, proposal, head),
  ]);
  if (!answer) return null;
  const { learnt, ...status } = answer;
  const { ballot = proposal.ballot, actions } = learnt ?? {};
  const known = { ...proposal, ballot, ...(actions && { actions, analysis: null }), ...(learnt && { learnt }) };
  return { ...known, created, status: await withDates(chain, proposal, status, created, head) };
}

/** As `readState`, with a new analysis if the state or the actions are new. A vote changes nothing that a proposal does. */
export async function readStatus(
  context: Context,
  chain: Chain,
  before: KnownGovernorProposal,
  head: Block,
): Promise<Answer> {
  const read = await readState(chain, before, head);
  if (!read) return { before, after: null };
  const { learnt, ...after } = read;
  if (learnt?.edited || (after.analysis && after.status.state === before.status?.state))
    return { before, after, learnt };
  const renewed = await workOut(context, after, head.timestamp);
  return { before, after: { ...after, analysis: renewed.analysis }, learnt, renewed };
}
