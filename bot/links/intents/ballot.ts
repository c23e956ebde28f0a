import { doingByOption } from "../../../governance/effects/by-option.ts";
import { MAX_REASON } from "../../../governance/proposals/objections.ts";
import { labelOf } from "../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { storedProposal } from "../../sources/proposals.ts";
import type { BotContext } from "../../sources/source.ts";
import type { IntentHandler } from "../intent.ts";
import { checkVote } from "../offers.ts";
import { proposalView, unchangedProposal, whyOutdated } from "../proposal-view.ts";
import { closingFact, whyVotingOver } from "./vote.ts";

const nothingToSign = () =>
  Promise.reject(new Refusal("Fill in the ballot first. Reload the page if it is not shown."));

/** A page on which a member makes their choice. It has nothing to sign, and leads to a link that has. */
export function ballotIntent(context: BotContext): IntentHandler<"ballot"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { type, options, most, otherwise, takesReason } = proposal.ballot;
      const over = whyOutdated(proposal, intent) ?? whyVotingOver(proposal, null, "Voting is closed");
      const view = proposalView(proposal, `Vote on ${labelOf(proposal)}`, [closingFact(proposal)], over);
      const extras = otherwise && {
        otherwise,
        does: doingByOption(proposal.ballot, proposal.analysis),
        ...(most && { most }),
      };
      return over ? view : { ...view, ballot: { type, options, ...extras, reasonLimit: takesReason ? MAX_REASON : 0 } };
    },

    async fill({ intent }, vote) {
      await checkVote(context, await unchangedProposal(context, intent), vote);
      return { ...intent, ...vote };
    },

    next: nothingToSign,
    progress: nothingToSign,
    traceOf: () => null,
    usedTo: async () => "fill in a ballot",
  };
}
