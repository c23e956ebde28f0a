import { getAddress } from "ethers";
import { labelOf } from "../../../governance/known-proposal.ts";
import { whyNotCancel } from "../../../governance/objections.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../../context.ts";
import { storedProposal } from "../../proposals/current.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { progressOf, transactionStep, unconfirmed } from "../transaction.ts";

/** Who may cancel differs from governor to governor, so the dry run alone decides. */
export function cancelIntent(context: Context): IntentHandler<"cancel"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const facts = [{ label: "Proposed by", address: getAddress(proposal.proposer) }];
      return { ...proposalView(proposal, `Cancel ${labelOf(proposal)}`, facts), simulation: null };
    },

    async next({ intent }, { account }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      refuseIf(whyNotCancel(proposal));
      return transactionStep(
        chainOf(context, proposal.dao),
        account,
        governorOf(context, proposal.dao).cancel(proposal),
        {
          label: "Cancel the proposal",
          note: "This cannot be undone.",
          ticket: "cancel",
        },
      );
    },

    async progress({ intent }, attempt) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao, id } = proposal;
      const event = await context.db.events.milestone(dao.id, id, "cancelled");
      if (!event) return unconfirmed(chainOf(context, dao), attempt);
      return progressOf(dao.profile.chainId, "confirmed", `${labelOf(proposal)} is cancelled.`, event.transactionHash);
    },
  };
}
