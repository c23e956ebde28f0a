import type { Address } from "../../../governance/hex.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/known-proposal.ts";
import { whyNoPower } from "../../../governance/proposals/objections.ts";
import { CHOICE_NAMES } from "../../../governance/proposals/outcome.ts";
import type { Vote } from "../../../governance/proposals/proposal.ts";
import { type Context, governorOf } from "../../runtime/context.ts";

/** Whether an account can vote on a proposal. `power` is `null` where the governor does not tell. */
export type Eligibility = { account: Address; power: bigint | null } & (
  | { voted: true; objection: string }
  | { voted: false; objection: string | null }
);

/** `choice` is absent until Gavel has read the vote. */
export function alreadyVoted(proposal: Proposal, choice: Vote["choice"] | undefined): string {
  const how = choice === undefined || choice === "split" || choice === "other" ? "" : ` ${CHOICE_NAMES[choice]}`;
  return `This account has already voted${how} on ${labelOf(proposal)}, and a vote cannot be changed.`;
}

/** For a proposal whose voting has opened. */
export async function eligibilityOf(context: Context, proposal: Proposal, account: Address): Promise<Eligibility> {
  const governor = governorOf(context, proposal.dao);
  const [voted, power] = await Promise.all([
    governor.hasVoted(proposal.id, account),
    governor.powerAt(account, proposal.voteStart),
  ]);
  if (voted) {
    const choice = (await context.db.events.voteOf(proposal.dao.id, proposal.id, account))?.choice;
    return { account, power, voted, objection: alreadyVoted(proposal, choice) };
  }
  // The contract would take a vote of no weight, and the fee for it.
  const objection = power === 0n ? whyNoPower(proposal, account, await governor.holding(account)) : null;
  return { account, power, voted, objection };
}
