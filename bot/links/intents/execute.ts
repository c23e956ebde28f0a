import { bridgeWords, isWithdrawn, LIVE_STATES, nextStep } from "../../../governance/proposals/lifecycle.ts";
import { whyNotExecute } from "../../../governance/proposals/objections.ts";
import { failureOf, labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import { chainOf } from "../../runtime/context.ts";
import { currentProposal, storedProposal } from "../../sources/proposals.ts";
import { abilityOf, type BotContext, reachedBy } from "../../sources/source.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView, unchangedProposal, whyOutdated } from "../proposal-view.ts";
import { Over } from "../signing.ts";
import { beaten, causedAsSender, progressOf, transactionStep, unconfirmed } from "../transaction.ts";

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

function wordsOf({ analysis }: Proposal, step: keyof typeof STEPS) {
  const sent = step === "execute" && bridgeWords(analysis?.bridged);
  return sent ? { ...STEPS[step], note: `${sent} You pay only the network fee.`, sequel: sent } : STEPS[step];
}

const stepOf = ({ status }: Proposal) => nextStep(status) ?? "execute";

const stepIn = (ticket: string) => (ticket === "queue" ? "queue" : "execute");

function whyOver(proposal: Proposal): Over | null {
  const { state } = proposal.status;
  const why = LIVE_STATES.includes(state) || state === "unknown" ? null : whyNotExecute(proposal, 0);
  return why === null ? null : new Over(state === "executed" ? "Already done" : "Nothing to execute", why);
}

/** Offers whichever is next: queue, then execute. */
export function executeIntent(context: BotContext): IntentHandler<"execute"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { eta } = proposal.status;
      const facts = eta === null ? [] : [{ label: "Can be executed from", unixTime: eta }];
      return proposalView(
        proposal,
        `${STEPS[stepOf(proposal)].label} ${labelOf(proposal)}`,
        facts,
        whyOutdated(proposal, intent) ?? whyOver(proposal),
      );
    },

    async next({ intent }, { account }) {
      const { proposal, time } = await currentProposal(context, await unchangedProposal(context, intent));
      const over = whyOver(proposal);
      if (over) throw over;
      refuseIf(whyNotExecute(proposal, time));
      const step = stepOf(proposal);
      const execution = abilityOf(context, proposal.dao, "execution");
      const call = execution.call(context, proposal, step);
      const { label, note } = wordsOf(proposal, step);
      try {
        return await transactionStep(chainOf(context, proposal.dao), account, call, { label, note, ticket: step });
      } catch (error) {
        // A timelock seldom passes on why an action failed, but a simulation sees it.
        const reason =
          error instanceof Refusal &&
          step === "execute" &&
          failureOf(await execution.simulate(context, proposal, time));
        throw reason ? new Refusal(`${labelOf(proposal)} cannot be executed as things stand. ${reason}`) : error;
      }
    },

    async progress({ intent }, attempt, tie) {
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao, status } = proposal;
      const chain = chainOf(context, dao);
      const label = labelOf(proposal);
      const { milestone, sequel } = wordsOf(proposal, stepIn(attempt.ticket));
      const event = await context.db.events.milestone(proposal, milestone);
      if (event && (await causedAsSender(chain, attempt, tie, event))) {
        return progressOf(chain.id, "confirmed", `${label} is ${milestone}. ${sequel}`, event.transactionHash);
      }
      if (event) return beaten(chain.id, `${label} was ${milestone}`, event.transactionHash);
      if (!isWithdrawn(status.state) && status.state !== "expired") return unconfirmed(chain, attempt);
      return new Over("Nothing to execute", `${label} is ${status.state}, and can no longer be ${milestone}.`).outcome;
    },

    traceOf: ({ intent }, ticket) => ({ eventKey: `${stepIn(ticket)}:${intent.proposalKey}` }),

    async reopens({ intent }, ticket) {
      if (ticket !== "queue") return false;
      const { dao, status } = await storedProposal(context, intent.proposalKey);
      const { time } = await reachedBy(context, dao);
      return status.state !== "queued" || (status.eta ?? 0) <= time;
    },

    usedTo: async ({ intent }, ticket) =>
      `${stepIn(ticket)} ${labelOf(await storedProposal(context, intent.proposalKey))}`,
  };
}
