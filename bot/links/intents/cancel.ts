import { checksummed } from "../../../governance/hex.ts";
import { whyNotCancel } from "../../../governance/proposals/objections.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { chainOf } from "../../runtime/context.ts";
import { storedProposal } from "../../sources/proposals.ts";
import { abilityOf, type BotContext } from "../../sources/source.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView, unchangedProposal, whyOutdated } from "../proposal-view.ts";
import { Over } from "../signing.ts";
import { beaten, causedAsSender, progressOf, transactionStep, unconfirmed } from "../transaction.ts";

function whyOver(proposal: Proposal): Over | null {
  const why = whyNotCancel(proposal);
  return why === null ? null : new Over("Nothing to cancel", why);
}

/** Who may cancel differs from DAO to DAO, so the dry run alone decides. */
export function cancelIntent(context: BotContext): IntentHandler<"cancel"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const facts = [{ label: "Proposed by", address: checksummed(proposal.proposer) }];
      return {
        ...proposalView(
          proposal,
          `Cancel ${labelOf(proposal)}`,
          facts,
          whyOutdated(proposal, intent) ?? whyOver(proposal),
        ),
        simulation: null,
      };
    },

    async next({ intent }, { account }) {
      const proposal = await unchangedProposal(context, intent);
      const over = whyOver(proposal);
      if (over) throw over;
      return transactionStep(
        chainOf(context, proposal.dao),
        account,
        abilityOf(context, proposal.dao, "cancel")(context, proposal),
        {
          label: "Cancel the proposal",
          note: "This cannot be undone.",
          ticket: "cancel",
        },
      );
    },

    async progress({ intent }, attempt, tie) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao } = proposal;
      const chain = chainOf(context, dao);
      const event = await context.db.events.milestone(proposal, "cancelled");
      if (!event)
        return (proposal.status.state !== "cancelled" && whyOver(proposal)?.outcome) || unconfirmed(chain, attempt);
      return (await causedAsSender(chain, attempt, tie, event))
        ? progressOf(chain.id, "confirmed", `${labelOf(proposal)} is cancelled.`, event.transactionHash)
        : beaten(chain.id, `${labelOf(proposal)} was cancelled`, event.transactionHash);
    },

    traceOf: ({ intent }) => ({ eventKey: `cancel:${intent.proposalKey}` }),

    usedTo: async ({ intent }) => `cancel ${labelOf(await storedProposal(context, intent.proposalKey))}`,
  };
}
