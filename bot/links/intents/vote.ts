import { formatPower } from "../../../governance/dao.ts";
import { labelOf } from "../../../governance/known-proposal.ts";
import { whyNotVote } from "../../../governance/objections.ts";
import { CHOICE_NAMES } from "../../../governance/outcome.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../../context.ts";
import { standingOn } from "../../members/standing.ts";
import { currentProposal, storedProposal } from "../../proposals/current.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { progressOf, transactionStep, unconfirmed } from "../transaction.ts";

export function voteIntent(context: Context): IntentHandler<"vote"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent: { proposalKey, choice, reason } }) {
      const proposal = await storedProposal(context, proposalKey);
      const exact = proposal.dao.profile.clock === "timestamp";
      return proposalView(proposal, `Vote ${CHOICE_NAMES[choice]} on ${labelOf(proposal)}`, [
        ...(reason ? [{ label: "Your reason (public)", text: reason }] : []),
        { label: exact ? "Voting closes" : "Voting closes at about", unixTime: proposal.status.closesAt },
      ]);
    },

    async next({ intent: { proposalKey, choice, reason } }, { account }) {
      const { proposal, chainTime } = await currentProposal(context, await storedProposal(context, proposalKey));
      refuseIf(whyNotVote(proposal, choice, chainTime));
      const { power, objection } = await standingOn(context, proposal, account);
      refuseIf(objection);
      const call = governorOf(context, proposal.dao).vote(proposal.id, choice, reason);
      return transactionStep(chainOf(context, proposal.dao), account, call, {
        label: `Vote ${CHOICE_NAMES[choice]}`,
        note: power === null ? null : `You vote with ${formatPower(proposal.dao.profile, power)}.`,
        ticket: "vote",
      });
    },

    async progress({ intent }, attempt) {
      // The status first: it is stored after the logs, so a closed vote's last ballots are never overlooked.
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao, status } = proposal;
      const label = labelOf(proposal);
      const vote = await context.db.events.voteOf(dao.id, proposal.id, attempt.account);
      if (vote) {
        const how = vote.choice === "split" || vote.choice === "other" ? "" : ` ${CHOICE_NAMES[vote.choice]}`;
        const message = `You voted${how} on ${label} with ${formatPower(dao.profile, BigInt(vote.weight))}.`;
        return progressOf(dao.profile.chainId, "confirmed", message, vote.transactionHash);
      }
      if (status.state !== "pending" && status.state !== "active" && status.state !== "unknown") {
        return { state: "failed", message: `Voting on ${label} closed before this vote was seen on the chain.` };
      }
      return unconfirmed(chainOf(context, dao), attempt);
    },
  };
}
