import { whyReverts } from "../../chain/explain-revert.ts";
import { whyNoChoice, whyNotChoose } from "../../governance/ballots/ballot.ts";
import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import { MAX_REASON, whyNotCancel, whyNotExecute, whyNotVote } from "../../governance/proposals/objections.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { chainOf } from "../runtime/context.ts";
import { currentProposal, eligibilityOf } from "../sources/proposals.ts";
import { abilityOf, type BotContext, type Intended, sourceOf } from "../sources/source.ts";
import type { Links } from "./links.ts";
import { onProposal } from "./proposal-view.ts";

/** The proposal as it stands, if it can take any vote. */
async function checkVoting(context: BotContext, stored: Proposal): Promise<Proposal> {
  refuseIf(whyNoChoice(stored.ballot));
  const { proposal, time } = await currentProposal(context, stored);
  refuseIf(whyNotVote(proposal, null, time));
  return proposal;
}

/** The proposal as it stands, if it can take this vote. */
export async function checkVote(
  context: BotContext,
  stored: Proposal,
  { choice, reason }: Intended,
): Promise<Proposal> {
  refuseIf(whyNotChoose(stored.ballot, choice));
  if (reason.length > MAX_REASON) throw new Refusal(`Shorten the reason to ${MAX_REASON} characters.`);
  if (reason && !stored.ballot.takesReason) {
    throw new Refusal(`This DAO's ${stored.dao.noun} cannot record a reason. Vote again without one.`);
  }
  const { proposal, time } = await currentProposal(context, stored);
  refuseIf(whyNotVote(proposal, choice, time));
  return proposal;
}

/** Links for members, each handed out only after checking that it can lead somewhere. */
export function createOffers(context: BotContext, links: Links) {
  async function eligibilitiesOf(proposal: Proposal, member: Member | null) {
    const wallets = member ? await context.db.wallets.of(member) : [];
    return Promise.all(wallets.map((wallet) => eligibilityOf(context, proposal, wallet)));
  }

  return {
    forSignIn: (member: Member, poll?: Proposal) => links.issue("sign-in", poll ? { pollKey: poll.key } : {}, member),

    /** With the eligibility of each linked wallet. The link is given whatever that is, since any wallet may vote. */
    async forVote(stored: Proposal, member: Member | null, vote: Intended) {
      const proposal = await checkVote(context, stored, vote);
      const eligibilities = await eligibilitiesOf(proposal, member);
      return {
        proposal,
        eligibilities,
        link: await links.issue("vote", { ...onProposal(proposal), ...vote }, member),
      };
    },

    /** The same for a member who makes their choice on the page. */
    async forBallot(stored: Proposal, member: Member | null) {
      const proposal = await checkVoting(context, stored);
      const eligibilities = await eligibilitiesOf(proposal, member);
      return { proposal, eligibilities, link: await links.issue("ballot", onProposal(proposal), member) };
    },

    /** `null` where proposals are cancelled, and not deleted. */
    async forDeleting(proposal: Proposal, member: Member) {
      const { deleting } = sourceOf(context, proposal.dao);
      if (!deleting) return null;
      refuseIf(whyNotCancel(proposal));
      const check = async (account: Address) => ({
        account,
        objection: await deleting.whyNot(context, proposal, account),
      });
      const eligibilities = await Promise.all((await context.db.wallets.of(member)).map(check));
      return { eligibilities, link: await links.issue("delete", { proposalKey: proposal.key }, member) };
    },

    async forExecution(stored: Proposal, member: Member | null) {
      const { simulate } = abilityOf(context, stored.dao, "execution");
      const { proposal: current, time } = await currentProposal(context, stored);
      const proposal = nextStep(current.status) ? await simulate(context, current, time) : current;
      refuseIf(whyNotExecute(proposal, time));
      return { proposal, link: await links.issue("execute", onProposal(proposal), member) };
    },

    /** With a dry run as each linked wallet and as the proposer. Any other wallet may still be a guardian. */
    async forCancelling(proposal: Proposal, member: Member) {
      refuseIf(whyNotCancel(proposal));
      const call = abilityOf(context, proposal.dao, "cancel")(context, proposal);
      const check = async (account: Address) => ({
        account,
        objection: await whyReverts(chainOf(context, proposal.dao), { ...call, from: account }),
      });
      const wallets = await context.db.wallets.of(member);
      const [proposer, eligibilities] = await Promise.all([check(proposal.proposer), Promise.all(wallets.map(check))]);
      const link = await links.issue("cancel", onProposal(proposal), member);
      return { proposerMay: proposer.objection === null, eligibilities, link };
    },
  };
}
