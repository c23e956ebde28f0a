import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import { nextStep } from "../../governance/proposals/lifecycle.ts";
import { whyNotCancel, whyNotExecute, whyNotVote } from "../../governance/proposals/objections.ts";
import type { Choice } from "../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../runtime/context.ts";
import { simulatedNow } from "../sources/governor/analysis/analyse.ts";
import { currentProposal } from "../sources/governor/current.ts";
import { eligibilityOf } from "../sources/governor/eligibility.ts";
import type { Links } from "./links.ts";
import { whyReverts } from "./transaction.ts";

export const MAX_REASON = 1000;

/** Links for members, each handed out only after checking that it can lead somewhere. */
export function createOffers(context: Context, links: Links) {
  return {
    forSignIn: (member: Member) => links.issue("sign-in", {}, member),

    /** With the eligibility of each linked wallet. The link is given whatever that is, since any wallet may vote. */
    async forVote(stored: Proposal, member: Member | null, ballot: { choice: Choice; reason: string }) {
      if (ballot.reason.length > MAX_REASON) throw new Refusal(`Shorten the reason to ${MAX_REASON} characters.`);
      if (ballot.reason && !stored.dao.profile.takesReason) {
        throw new Refusal("This DAO's governor cannot record a reason. Vote again without one.");
      }
      const { proposal, chainTime } = await currentProposal(context, stored);
      refuseIf(whyNotVote(proposal, ballot.choice, chainTime));
      const wallets = member ? await context.db.wallets.of(member) : [];
      const eligibilities = await Promise.all(wallets.map((wallet) => eligibilityOf(context, proposal, wallet)));
      return { eligibilities, link: await links.issue("vote", { proposalKey: proposal.key, ...ballot }, member) };
    },

    async forExecution(stored: Proposal, member: Member | null) {
      const { proposal: current, chainTime } = await currentProposal(context, stored);
      const proposal = nextStep(current.status) ? await simulatedNow(context, current, chainTime) : current;
      refuseIf(whyNotExecute(proposal, chainTime));
      return { proposal, link: await links.issue("execute", { proposalKey: proposal.key }, member) };
    },

    /** With a dry run as each linked wallet and as the proposer. Any other wallet may still be a guardian. */
    async forCancelling(proposal: Proposal, member: Member) {
      refuseIf(whyNotCancel(proposal));
      const call = governorOf(context, proposal.dao).cancel(proposal);
      const check = async (account: Address) => ({
        account,
        objection: await whyReverts(chainOf(context, proposal.dao), { ...call, from: account }),
      });
      const wallets = await context.db.wallets.of(member);
      const [proposer, eligibilities] = await Promise.all([check(proposal.proposer), Promise.all(wallets.map(check))]);
      const link = await links.issue("cancel", { proposalKey: proposal.key }, member);
      return { proposerMay: proposer.objection === null, eligibilities, link };
    },
  };
}
