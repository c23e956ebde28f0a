import type { Poll } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";

export const POLL = "poll";

export async function pollOf({ polls }: Pick<Stores, "polls">, { key }: Proposal): Promise<Poll> {
  const poll = await polls.get(key);
  if (poll) return poll;
  throw new Refusal("Gavel no longer has that poll. Use /proposals to see what it has.");
}

export const takesVotes = ({ closedAt, terms }: Poll, time: number) => closedAt === null && time < terms.closesAt;

/** A poll that still takes votes. In a transaction, it stays so until that ends. */
export async function openPollOf(stores: Pick<Stores, "polls">, proposal: Proposal, time: () => number): Promise<Poll> {
  const poll = await pollOf(stores, proposal);
  if (takesVotes(poll, time())) return poll;
  throw new Refusal(`Voting on ${labelOf(proposal)} is closed. Use /proposals to see what is open.`);
}
