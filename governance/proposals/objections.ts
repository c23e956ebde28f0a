import { whyNoChoice, whyNotChoose } from "../ballots/ballot.ts";
import type { Holding } from "../daos/contracts.ts";
import { formatPower } from "../daos/dao.ts";
import { type Address, shortAddress, ZERO_ADDRESS } from "../hex.ts";
import { formatDuration } from "../text/format.ts";
import { isWithdrawn, nextStep, STATE_NAMES } from "./lifecycle.ts";
import { hasModule, isFlagged, isUnreadable, labelOf, type Proposal } from "./proposal.ts";

/** The longest reason that a vote can have. */
export const MAX_REASON = 1000;

/*
 * Why something would fail, and what to do instead. Each returns `null` where it sees no objection, which leaves the
 * last word to a dry run. `time` is the source's own.
 */

function inAbout(then: number, time: number): string {
  const seconds = then - time;
  return seconds < 60 ? "in under a minute" : `in about ${formatDuration(seconds + 30 - ((seconds + 30) % 60), 2)}`;
}

/** With no `choice`, whether any could be cast. */
export function whyNotVote(proposal: Proposal, choice: string | null, time: number): string | null {
  const label = labelOf(proposal);
  const { state, opensAt } = proposal.status;
  if (proposal.listing?.deleted) return `${label} has been deleted. Use /proposals to see what is open.`;
  if (isFlagged(proposal)) return `${label} has been flagged as harmful, so Gavel takes no votes on it.`;
  const invalid = choice === null ? whyNoChoice(proposal.ballot) : whyNotChoose(proposal.ballot, choice);
  if (invalid) return invalid;
  if (choice !== null && choice !== "against" && proposal.status.phase === "objection")
    return `${label} is in its objection period, which takes only votes Against.`;
  if (state === "active" || state === "unknown") return null;
  if (state === "pending") return `Voting on ${label} has not opened yet. Come back ${inAbout(opensAt, time)}.`;
  if (state === "closed" || state === "counting")
    return `Voting on ${label} is closed. Use /proposals to see what is open.`;
  return `Voting on ${label} is closed: it is now ${STATE_NAMES[state]}. Use /proposals to see what is open.`;
}

export function whyNotExecute(proposal: Proposal, time: number): string | null {
  const label = labelOf(proposal);
  const { state, eta, closesAt } = proposal.status;
  if (nextStep(proposal.status) && hasModule(proposal)) {
    return `${label} is carried out by a voting module, which Gavel cannot run. Use the DAO's own site.`;
  }
  if (nextStep(proposal.status) && isUnreadable(proposal.actions)) {
    return `Gavel cannot read what ${label} does, so it will not help to run it. Ask a moderator to check the DAO.`;
  }
  if (state === "queued" && eta !== null && eta > time) {
    return `${label} is queued, but the timelock is not ready. It can be executed ${inAbout(eta, time)}: try again then.`;
  }
  if (nextStep(proposal.status)) return null;
  if (state === "pending" || state === "active") {
    return `${label} has not passed yet. Try again when voting closes, ${inAbout(closesAt, time)}.`;
  }
  if (state === "executed") return `${label} has already been executed. There is nothing left to do.`;
  return `${label} cannot be executed: it is ${STATE_NAMES[state]}. Use /proposals to see what can.`;
}

export function whyNotCancel(proposal: Proposal): string | null {
  if (proposal.listing?.deleted) return `${labelOf(proposal)} has already been deleted.`;
  const { state } = proposal.status;
  if (!isWithdrawn(state) && state !== "executed" && state !== "expired") return null;
  return `${labelOf(proposal)} is already ${STATE_NAMES[state]}, so there is nothing to cancel.`;
}

/** For an account that had no voting power at the proposal's snapshot. */
export function whyNoPower(proposal: Proposal, account: Address, { balance, votes, delegate }: Holding): string {
  const label = labelOf(proposal);
  const amount = (value: bigint) => formatPower(proposal.dao, value);
  if (votes) {
    return (
      `Your ${amount(votes)} of voting power arrived or was delegated after the snapshot of ${label}, ` +
      "so it cannot vote on this one. It counts from the next proposal on."
    );
  }
  if (balance && delegate === ZERO_ADDRESS) {
    return (
      `You hold ${amount(balance)}, but they have never been delegated, so they cannot vote on ${label}. ` +
      "Use /delegate to be ready for the next one."
    );
  }
  if (balance && delegate !== null && proposal.dao.contracts?.excluded?.includes(delegate)) {
    return `You hold ${amount(balance)}, but they are set aside, and count for nobody. Use /delegate to be ready for the next proposal.`;
  }
  if (balance && delegate !== null && delegate !== account) {
    return (
      `You hold ${amount(balance)}, but they are delegated to ${shortAddress(delegate)}, who votes with them. ` +
      "Use /delegate to take them back for the next proposal."
    );
  }
  return `This account had no voting power when ${label} opened. Use another account, or /join for the next proposal.`;
}
