import { choiceWords, whyNotChoose } from "../../../governance/ballots/ballot.ts";
import { formatPower } from "../../../governance/daos/dao.ts";
import { awaitsVotes } from "../../../governance/posts/notes.ts";
import { whyNotVote } from "../../../governance/proposals/objections.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import type { Progress } from "../../../governance/signing/signing.ts";
import { cut } from "../../../governance/text/cut.ts";
import { chainOf } from "../../runtime/context.ts";
import { alreadyVoted, currentProposal, eligibilityOf, storedProposal } from "../../sources/proposals.ts";
import { type BotContext, sourceOf } from "../../sources/source.ts";
import type { IntentHandler } from "../intent.ts";
import { proposalView } from "../proposal-view.ts";
import { Over } from "../signing.ts";
import { caused, progressOf, transactionStep, unconfirmed } from "../transaction.ts";

const NOT_CAST = "This vote was not cast";

export const voteEventKey = (proposalKey: string, choice: string) => `vote:${proposalKey}:${choice}`;

/** A vote that is only signed. It holds the time at which that was offered. */
const SIGNED = /^signed:(\d{1,12})$/;
const SUBMITTED: Progress = {
  state: "waiting",
  message: "Waiting for your vote to be counted. You can leave this page.",
};

const nameOf = ({ ballot }: Proposal, choice: string) => choiceWords(ballot, choice) ?? "";

function whyOver(proposal: Proposal, choice: string, title: string): Over | null {
  const { state } = proposal.status;
  const isOpen = state === "pending" || state === "active" || state === "unknown";
  const why = isOpen ? whyNotChoose(proposal.ballot, choice) : whyNotVote(proposal, choice, 0);
  return why === null ? null : new Over(title, why);
}

export function voteIntent(context: BotContext): IntentHandler<"vote"> {
  return {
    lifetimeSeconds: 3600,

    async view({ intent: { proposalKey, choice, reason } }) {
      const proposal = await storedProposal(context, proposalKey);

      const facts = [
        ...(reason ? [{ label: "Your reason (public)", text: reason }] : []),
        {
          label: proposal.dao.exactTimes ? "Voting closes" : "Voting closes at about",
          unixTime: proposal.status.closesAt,
        },
      ];
      const heading = ["Vote", nameOf(proposal, choice), "on", labelOf(proposal)].filter(Boolean).join(" ");
      return proposalView(
        proposal,
        heading,
        facts,
        whyOver(proposal, choice, awaitsVotes(proposal.status) ? NOT_CAST : "Voting is closed"),
      );
    },

    async next({ intent: { proposalKey, choice, reason } }, { account }) {
      const { proposal, time } = await currentProposal(context, await storedProposal(context, proposalKey));
      const over = whyOver(proposal, choice, NOT_CAST);
      if (over) throw over;
      refuseIf(whyNotVote(proposal, choice, time));
      const { power, objection, voted } = await eligibilityOf(context, proposal, account);
      if (voted) throw new Over(NOT_CAST, objection, { over: "account" });
      refuseIf(objection);
      const casting = sourceOf(context, proposal.dao).cast(context, proposal, { choice, reason });
      const words = {
        label: `Vote ${cut(nameOf(proposal, choice), 40)}`,
        note: power === null ? null : `You vote with ${formatPower(proposal.dao, power)}.`,
      };
      if (casting.by === "transaction")
        return transactionStep(chainOf(context, proposal.dao), account, casting.call, { ...words, ticket: "vote" });
      const at = Math.floor(context.now() / 1000);
      return { kind: "typed-data", ...words, typedData: casting.typedData(account, at), ticket: `signed:${at}` };
    },

    async progress({ intent }, attempt, tie) {
      // The status first: it is stored after the votes, so a closed proposal's last ones are never overlooked.
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao } = proposal;
      const label = labelOf(proposal);
      const { account, signature } = attempt;
      const casting = whyNotChoose(proposal.ballot, intent.choice)
        ? null
        : sourceOf(context, dao).cast(context, proposal, intent);

      const vote = await context.db.events.voteOf(proposal, account);
      const isOwn = async ({ transactionHash: hash, blockNumber: block }: NonNullable<typeof vote>) =>
        casting?.by === "signature"
          ? (await tie.pick([{ hash, block, nth: 0 }])) !== null
          : caused(chainOf(context, dao), attempt, tie, { transactionHash: hash, blockNumber: block });
      if (vote?.choice === intent.choice && (await isOwn(vote))) {
        const message = `You voted ${nameOf(proposal, intent.choice)} on ${label} with ${formatPower(dao, BigInt(vote.weight))}.`;
        return progressOf(dao.chainId, "confirmed", message, vote.transactionHash);
      }
      if (vote) return new Over(NOT_CAST, alreadyVoted(proposal, vote.choice), { over: "account" }).outcome;
      if (whyOver(proposal, intent.choice, NOT_CAST)) {
        const where = casting?.by === "signature" ? "" : " on the chain";
        return new Over(NOT_CAST, `Voting on ${label} closed before this vote was seen${where}.`).outcome;
      }
      if (casting?.by !== "signature") return unconfirmed(chainOf(context, dao), attempt);

      const at = SIGNED.exec(attempt.ticket)?.[1];
      if (at && signature) await casting.submit(account, Number(at), signature);
      return SUBMITTED;
    },

    traceOf: ({ intent }, ticket) => ({
      eventKey: voteEventKey(intent.proposalKey, intent.choice),
      isFree: SIGNED.test(ticket),
    }),

    async usedTo({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      return `vote ${nameOf(proposal, intent.choice)} on ${labelOf(proposal)}`;
    },
  };
}
