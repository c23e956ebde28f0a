import { formatPower } from "../../../governance/daos/dao.ts";
import type { Proposal } from "../../../governance/proposals/known-proposal.ts";
import { labelOf } from "../../../governance/proposals/known-proposal.ts";
import { whyNotVote } from "../../../governance/proposals/objections.ts";
import { CHOICE_NAMES } from "../../../governance/proposals/outcome.ts";
import type { Choice, Vote } from "../../../governance/proposals/proposal.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../../runtime/context.ts";
import { currentProposal, storedProposal } from "../../sources/governor/current.ts";
import { alreadyVoted, eligibilityOf } from "../../sources/governor/eligibility.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { Over } from "../signing.ts";
import { caused, progressOf, transactionStep, unconfirmed } from "../transaction.ts";

const NOT_CAST = "This vote was not cast";

export const voteEventKey = (proposalKey: string, choice: Vote["choice"]) => `vote:${proposalKey}:${choice}`;

function whyOver(proposal: Proposal, choice: Choice, title: string): Over | null {
  const { state } = proposal.status;
  const why = state === "pending" || state === "active" || state === "unknown" ? null : whyNotVote(proposal, choice, 0);
  return why === null ? null : new Over(title, why);
}

export function voteIntent(context: Context): IntentHandler<"vote"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent: { proposalKey, choice, reason } }) {
      const proposal = await storedProposal(context, proposalKey);
      const exact = proposal.dao.profile.clock === "timestamp";
      const facts = [
        ...(reason ? [{ label: "Your reason (public)", text: reason }] : []),
        { label: exact ? "Voting closes" : "Voting closes at about", unixTime: proposal.status.closesAt },
      ];
      const heading = `Vote ${CHOICE_NAMES[choice]} on ${labelOf(proposal)}`;
      return proposalView(proposal, heading, facts, whyOver(proposal, choice, "Voting is closed"));
    },

    async next({ intent: { proposalKey, choice, reason } }, { account }) {
      const { proposal, chainTime } = await currentProposal(context, await storedProposal(context, proposalKey));
      const over = whyOver(proposal, choice, NOT_CAST);
      if (over) throw over;
      refuseIf(whyNotVote(proposal, choice, chainTime));
      const { power, objection, voted } = await eligibilityOf(context, proposal, account);
      if (voted) throw new Over(NOT_CAST, objection, { over: "account" });
      refuseIf(objection);
      const call = governorOf(context, proposal.dao).vote(proposal.id, choice, reason);
      return transactionStep(chainOf(context, proposal.dao), account, call, {
        label: `Vote ${CHOICE_NAMES[choice]}`,
        note: power === null ? null : `You vote with ${formatPower(proposal.dao.profile, power)}.`,
        ticket: "vote",
      });
    },

    async progress({ intent }, attempt, tie) {
      // The status first: it is stored after the logs, so a closed vote's last ballots are never overlooked.
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao } = proposal;
      const chain = chainOf(context, dao);
      const label = labelOf(proposal);
      const vote = await context.db.events.voteOf(dao.id, proposal.id, attempt.account);
      if (vote?.choice === intent.choice && (await caused(chain, attempt, tie, vote))) {
        const message = `You voted ${CHOICE_NAMES[intent.choice]} on ${label} with ${formatPower(dao.profile, BigInt(vote.weight))}.`;
        return progressOf(chain.id, "confirmed", message, vote.transactionHash);
      }
      if (vote) return new Over(NOT_CAST, alreadyVoted(proposal, vote.choice), { over: "account" }).outcome;
      if (!whyOver(proposal, intent.choice, NOT_CAST)) return unconfirmed(chain, attempt);
      return new Over(NOT_CAST, `Voting on ${label} closed before this vote was seen on the chain.`).outcome;
    },

    traceOf: ({ intent }) => ({ eventKey: voteEventKey(intent.proposalKey, intent.choice) }),

    usedTo: async ({ intent }) =>
      `vote ${CHOICE_NAMES[intent.choice]} on ${labelOf(await storedProposal(context, intent.proposalKey))}`,
  };
}
