import { checksummed } from "../../../governance/hex.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { labelOf } from "../../../governance/proposals/proposal.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import { currentProposal, storedProposal } from "../../sources/proposals.ts";
import type { BotContext } from "../../sources/source.ts";
import { abilityOf } from "../../sources/source.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { signedStep, submitSigned } from "../signed-step.ts";
import { Over } from "../signing.ts";

const whyOver = (proposal: Proposal) =>
  proposal.listing?.deleted ? new Over("Already deleted", `${labelOf(proposal)} has already been deleted.`) : null;

/** Removes a proposal from a source that takes a signature for that. */
export function deleteIntent(context: BotContext): IntentHandler<"delete"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const facts = [{ label: "Proposed by", address: checksummed(proposal.proposer) }];
      return proposalView(proposal, `Delete ${labelOf(proposal)}`, facts, whyOver(proposal));
    },

    async next(link, signer) {
      const { proposal, time: at } = await currentProposal(
        context,
        await storedProposal(context, link.intent.proposalKey),
      );
      const over = whyOver(proposal);
      if (over) throw over;
      const deleting = abilityOf(context, proposal.dao, "deleting");
      refuseIf(await deleting.whyNot(context, proposal, signer.account));
      return {
        label: "Delete the proposal",
        note: "Its votes go with it. This cannot be undone.",
        ...signedStep(deleting.signable(context, proposal), link, signer, at),
      };
    },

    async progress(link, attempt, tie) {
      const proposal = await storedProposal(context, link.intent.proposalKey);
      const over = whyOver(proposal);
      if (over)
        return attempt.signature || tie.wasDone
          ? { state: "confirmed", message: `${labelOf(proposal)} is deleted.` }
          : over.outcome;
      const signable = abilityOf(context, proposal.dao, "deleting").signable(context, proposal);
      return submitSigned(signable, link, attempt, "Waiting for it to be gone. You can leave this page.");
    },

    traceOf: ({ intent }) => ({ eventKey: `delete:${intent.proposalKey}`, isFree: true }),
    usedTo: async ({ intent }) => `delete ${labelOf(await storedProposal(context, intent.proposalKey))}`,
  };
}
