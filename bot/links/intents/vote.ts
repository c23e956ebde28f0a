import { choiceWords, typeOf, whyNotChoose } from "../../../governance/ballots/ballot.ts";
import { formatPower } from "../../../governance/daos/dao.ts";
import type { Hex } from "../../../governance/hex.ts";
import { awaitsVotes } from "../../../governance/posts/notes.ts";
import { whyNotVote } from "../../../governance/proposals/objections.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { refuseIf } from "../../../governance/refusal.ts";
import type { Attempt, Fact, Progress } from "../../../governance/signing/signing.ts";
import { cut, oneLine } from "../../../governance/text/cut.ts";
import { paragraph } from "../../../governance/text/format.ts";
import { chainOf } from "../../runtime/context.ts";
import { alreadyVoted, currentProposal, eligibilityOf, replacing, storedProposal } from "../../sources/proposals.ts";
import type { Signable } from "../../sources/source.ts";
import { type BotContext, reachedBy, sourceOf } from "../../sources/source.ts";
import type { IntentHandler, Link, Tie } from "../intent.ts";
import { proposalView, unchangedProposal, whyOutdated } from "../proposal-view.ts";
import { readSignedTicket, signedStep, submitSigned } from "../signed-step.ts";

import { Over } from "../signing.ts";
import { caused, progressOf, transactionStep, unconfirmed } from "../transaction.ts";

const NOT_CAST = "This vote was not cast";

export const voteEventKey = (proposalKey: string, choice: string) => `vote:${proposalKey}:${choice}`;

const SUBMITTED = "Waiting for your vote to be counted. You can leave this page.";
const MAX_NAMED = 60;
const TIE_SECONDS = 60;

const nameOf = ({ ballot }: Proposal, choice: string) => choiceWords(ballot, choice) ?? "";

/** A choice that is short enough to be part of a heading or a button. */
function briefName(proposal: Proposal, choice: string): string {
  const name = nameOf(proposal, choice);
  return typeOf(proposal.ballot).asks === "one" ? cut(name, MAX_NAMED) : "";
}

/** With no `choice`, whether any can still be cast. */
export function whyVotingOver(proposal: Proposal, choice: string | null, title: string): Over | null {
  const { state } = proposal.status;
  const why = whyNotVote(
    state === "pending" ? { ...proposal, status: { ...proposal.status, state: "active" } } : proposal,
    choice,
    0,
  );
  return why === null ? null : new Over(title, why);
}

export const closingFact = ({ dao, status }: Proposal): Fact => ({
  label: dao.exactTimes ? "Voting closes" : "Voting closes at about",
  unixTime: status.closesAt,
});

function confirmed(proposal: Proposal, vote: { choice: string; weight: string; transactionHash: Hex }): Progress {
  const { dao, ballot } = proposal;
  const message = paragraph(
    `You voted ${cut(nameOf(proposal, vote.choice), 300)} on ${labelOf(proposal)} with ${formatPower(dao, BigInt(vote.weight))}.`,
    ballot.changeable === true &&
      proposal.status.state === "active" &&
      "You can change it until voting closes, by voting again.",
  );
  return progressOf(dao.chainId, "confirmed", message, vote.transactionHash);
}

export function voteIntent(context: BotContext): IntentHandler<"vote"> {
  /** The account may have voted before and may vote again, so only a vote from this offer's time on can be its doing. */
  async function changeableProgress(
    proposal: Proposal,
    signable: Signable,
    link: Link<"vote">,
    attempt: Attempt,
    tie: Tie,
  ): Promise<Progress> {
    const { choice, reason } = link.intent;
    const vote = await context.db.events.voteOf(proposal, attempt.account);
    const times = [attempt.ticket, tie.firstTicket].flatMap((ticket) => readSignedTicket(ticket)?.at ?? []);
    const isAlike =
      vote?.choice === choice && oneLine(vote.reason) === oneLine(reason) && (vote.time ?? 0) >= Math.min(...times);
    const sighting = vote && { hash: vote.ref ?? "", block: vote.blockNumber, nth: 0 };
    const isAnother = tie.proof !== null && tie.proof.hash !== sighting?.hash;
    if (isAlike && sighting && !isAnother && (await tie.pick([sighting]))) return confirmed(proposal, vote);
    if (tie.wasDone)
      return {
        state: "confirmed",
        message: `This vote on ${labelOf(proposal)} was counted, and a later one has replaced it.`,
      };
    if (proposal.listing?.deleted) return new Over(NOT_CAST, `${labelOf(proposal)} has been deleted.`).outcome;

    const progress = await submitSigned(signable, link, attempt, SUBMITTED);
    const isReplaced =
      vote && !isAlike && attempt.signature && (vote.time ?? 0) >= Math.max(...times) && progress.message === SUBMITTED;
    // Of two in one second either may stand, and the other may be the one that is stored so far.
    if (
      !isReplaced ||
      (vote.time === Math.max(...times) &&
        (await reachedBy(context, proposal.dao)).time < (vote.time ?? 0) + TIE_SECONDS)
    )
      return progress;
    return new Over("Replaced", `This account has cast a later vote on ${labelOf(proposal)}, which stands.`, {
      over: "account",
    }).outcome;
  }

  return {
    lifetimeSeconds: 3600,

    async view({ intent }) {
      const { proposalKey, choice, reason } = intent;
      const proposal = await storedProposal(context, proposalKey);

      const brief = briefName(proposal, choice);
      const facts = [
        ...(brief === nameOf(proposal, choice) ? [] : [{ label: "Your vote", text: nameOf(proposal, choice) }]),
        ...(reason ? [{ label: "Your reason (public)", text: reason }] : []),
        closingFact(proposal),
      ];
      const heading = ["Vote", brief, "on", labelOf(proposal)].filter(Boolean).join(" ");
      return proposalView(
        proposal,
        heading,
        facts,
        whyOutdated(proposal, intent) ??
          whyVotingOver(proposal, choice, awaitsVotes(proposal.status) ? NOT_CAST : "Voting is closed"),
      );
    },

    async next(link, signer) {
      const [{ choice, reason }, { account }] = [link.intent, signer];
      const { proposal, time } = await currentProposal(context, await unchangedProposal(context, link.intent));
      const over = whyVotingOver(proposal, choice, NOT_CAST);
      if (over) throw over;
      refuseIf(whyNotVote(proposal, choice, time));
      const eligibility = await eligibilityOf(context, proposal, account);
      if (eligibility.voted) throw new Over(NOT_CAST, eligibility.objection, { over: "account" });
      const { power, objection, replaces } = eligibility;
      refuseIf(objection);
      const casting = sourceOf(context, proposal.dao).cast(context, proposal, { choice, reason });
      const words = {
        label: `Vote ${cut(briefName(proposal, choice), 40)}`.trim(),
        note:
          paragraph(
            power !== null && `You vote with ${formatPower(proposal.dao, power)}.`,
            replaces !== undefined && replacing(replaces),
          ) || null,
      };
      if (casting.by === "transaction") {
        const { call, refund } = casting;
        const paysBack =
          refund &&
          ((await refund.isFunded())
            ? "The DAO pays most of the network fee back to you."
            : "The DAO has no funds to pay the network fee back with just now.");
        const note = paragraph(words.note, paysBack ?? null) || null;
        return transactionStep(
          chainOf(context, proposal.dao),
          account,
          call,
          { ...words, note, ticket: "vote" },
          refund?.gas,
        );
      }
      // A vote replaces only one that is dated earlier.
      const earlier = (await context.db.events.voteOf(proposal, account))?.time ?? 0;
      const at = Math.max(time, proposal.status.opensAt, earlier + 1);
      return { ...words, ...signedStep(casting, link, signer, at) };
    },

    async progress(link, attempt, tie) {
      const { intent } = link;
      // The status first: it is stored after the votes, so a closed proposal's last ones are never overlooked.
      const proposal = await storedProposal(context, intent.proposalKey);
      const { dao } = proposal;
      const label = labelOf(proposal);
      const { account } = attempt;
      const casting = whyNotChoose(proposal.ballot, intent.choice)
        ? null
        : sourceOf(context, dao).cast(context, proposal, intent);

      if (casting?.by === "signature" && proposal.ballot.changeable)
        return changeableProgress(proposal, casting, link, attempt, tie);
      const vote = await context.db.events.voteOf(proposal, account);
      const isOwn = async ({ transactionHash: hash, blockNumber: block }: NonNullable<typeof vote>) =>
        casting?.by === "signature"
          ? (await tie.pick([{ hash, block, nth: 0 }])) !== null
          : caused(chainOf(context, dao), attempt, tie, { transactionHash: hash, blockNumber: block });
      if (vote?.choice === intent.choice && (await isOwn(vote))) return confirmed(proposal, vote);
      if (vote) return new Over(NOT_CAST, alreadyVoted(proposal, vote.choice), { over: "account" }).outcome;
      if (whyVotingOver(proposal, intent.choice, NOT_CAST)) {
        const where = casting?.by === "signature" ? "" : " on the chain";
        const what =
          proposal.status.phase === "objection" ? `Voting ${nameOf(proposal, intent.choice)} on` : "Voting on";
        return new Over(NOT_CAST, `${what} ${label} closed before this vote was seen${where}.`).outcome;
      }
      if (casting?.by !== "signature") return unconfirmed(chainOf(context, dao), attempt);

      return submitSigned(casting, link, attempt, SUBMITTED);
    },

    traceOf: ({ intent }, ticket) => ({
      eventKey: voteEventKey(intent.proposalKey, intent.choice),
      isFree: readSignedTicket(ticket) !== null,
    }),

    async usedTo({ intent }) {
      const proposal = await storedProposal(context, intent.proposalKey);
      return `vote ${cut(nameOf(proposal, intent.choice), 200)} on ${labelOf(proposal)}`;
    },
  };
}
