import { sameActions } from "../../chain/actions/decode.ts";
import { choiceWords } from "../../governance/ballots/ballot.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { whyNoPower } from "../../governance/proposals/objections.ts";
import {
  type KnownProposal,
  labelOf,
  type Proposal,
  type ProposalContent,
} from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import type { Context } from "../runtime/context.ts";
import { type BotContext, sourceOf } from "./source.ts";
export function droppedRefusal(proposal: Proposal): Refusal {
  return new Refusal(
    `The chain reorganised, and ${labelOf(proposal)} is no longer on it. Use /proposals to see what is.`,
  );
}

/** The proposal that a link or button names. */
export async function storedProposal({ db }: Context, key: string): Promise<Proposal> {
  const proposal = await db.proposals.get(key);
  if (!proposal)
    throw new Refusal("Gavel no longer follows that proposal's DAO. Use /proposals to see what it follows.");
  if (proposal.dropped) throw droppedRefusal(proposal);
  return proposal;
}

/** The same proposal as its source has it this moment. */
export function currentProposal(context: BotContext, stored: Proposal): Promise<{ proposal: Proposal; time: number }> {
  return sourceOf(context, stored.dao).current(context, stored);
}

/** The DAO's proposals with this text, restricted to a proposer or not, and these very actions, newest first. */
export async function twinsOf({ db }: Context, dao: Dao, content: ProposalContent): Promise<KnownProposal[]> {
  const worded = await db.drafts.submittedAs(dao.id, content.description);
  return worded.filter(({ actions }) => sameActions(actions, content.actions));
}

/** Whether an account can vote on a proposal. `power` is `null` where its source does not tell. */
export type Eligibility = { account: Address; power: bigint | null } & (
  | { voted: true; objection: string }
  // `replaces` is a vote that it has cast and can change, in words.
  | { voted: false; objection: string | null; replaces?: string }
);

/** `choice` is absent until Gavel has read the vote. */
export function alreadyVoted(proposal: Proposal, choice: string | undefined): string {
  const how = choice === undefined ? null : choiceWords(proposal.ballot, choice);
  return `This account has already voted${how ? ` ${how}` : ""} on ${labelOf(proposal)}, and a vote cannot be changed.`;
}

export const replacing = (words: string) => `This replaces its earlier vote${words ? `: ${cut(words, 120)}` : ""}.`;

/** For a proposal whose voting has opened. */
export async function eligibilityOf(context: BotContext, proposal: Proposal, account: Address): Promise<Eligibility> {
  const source = sourceOf(context, proposal.dao);
  const [voted, power] = await Promise.all([
    source.hasVoted(context, proposal, account),
    source.power(context, proposal, account),
  ]);
  const choice = voted ? (await context.db.events.voteOf(proposal, account))?.choice : undefined;
  if (voted && !proposal.ballot.changeable) return { account, power, voted, objection: alreadyVoted(proposal, choice) };
  const objection = await whyNotVoter(context, proposal, account, power);
  const replaces = (choice && choiceWords(proposal.ballot, choice)) ?? "";
  return { account, power, voted: false, objection, ...(voted && { replaces }) };
}

async function whyNotVoter(context: BotContext, proposal: Proposal, account: Address, power: bigint | null) {
  const source = sourceOf(context, proposal.dao);
  if (source.whyNotVoter) return source.whyNotVoter(context, proposal, account, power);
  // A contract would take a vote of no weight, and the fee for it.
  return power === 0n ? whyNoPower(proposal, account, await source.holding(context, proposal.dao, account)) : null;
}
