import { failureOf, labelOf, type Proposal } from "../../../governance/known-proposal.ts";
import { nextStep } from "../../../governance/lifecycle.ts";
import { whyNotExecute } from "../../../governance/objections.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../../context.ts";
import { currentProposal, storedProposal } from "../../proposals/current.ts";
import { simulatedNow } from "../../proposals/insight.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { progressOf, transactionStep, unconfirmed } from "../transaction.ts";

const STEPS = {
  queue: {
    label: "Queue",
    note: "Queuing starts the timelock's waiting period. You pay only the network fee.",
    milestone: "queued",
    sequel: "Once the waiting period is over, anyone can execute it from its card in Discord.",
  },
  execute: {
    label: "Execute",
    note: "Executing carries out the actions above, with the DAO's funds. You pay only the network fee.",
    milestone: "executed",
    sequel: "Its actions have been carried out.",
  },
} as const;

const stepOf = ({ status }: Proposal) => nextStep(status) ?? "execute";

/** Offers whichever is next: queue, then execute. */
export function executeIntent(context: Context): IntentHandler<"execute"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { eta } = proposal.status;
      const facts = eta === null ? [] : [{ label: "Can be executed from", unixTime: eta }];
      return proposalView(proposal, `${STEPS[stepOf(proposal)].label} ${labelOf(proposal)}`, facts);
    },

    async next({ intent }, { account }) {
      const { proposal, chainTime } = await currentProposal(context, await storedProposal(context, intent.proposalKey));
      refuseIf(whyNotExecute(proposal, chainTime));
      const step = stepOf(proposal);
      const call = governorOf(context, proposal.dao)[step](proposal);
      const { label, note } = STEPS[step];
      try {
        return await transactionStep(chainOf(context, proposal.dao), account, call, { label, note, ticket: step });
      } catch (error) {
        // A timelock seldom passes on why an action failed, but a simulation sees it.
        const reason =
          error instanceof Refusal && step === "execute" && failureOf(await simulatedNow(context, proposal, chainTime));
        throw reason ? new Refusal(`${labelOf(proposal)} cannot be executed as things stand. ${reason}`) : error;
      }
    },

    async progress({ intent }, attempt) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao, id, status } = proposal;
      const { milestone, sequel } = STEPS[attempt.ticket === "queue" ? "queue" : "execute"];
      const event = await context.db.events.milestone(dao.id, id, milestone);
      if (event) {
        const message = `${labelOf(proposal)} is ${milestone}. ${sequel}`;
        return progressOf(dao.profile.chainId, "confirmed", message, event.transactionHash);
      }
      if (status.state === "cancelled" || status.state === "expired") {
        return {
          state: "failed",
          message: `${labelOf(proposal)} is ${status.state}, and can no longer be ${milestone}.`,
        };
      }
      return unconfirmed(chainOf(context, dao), attempt);
    },
  };
}
