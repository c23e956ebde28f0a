import { labelOf, type Proposal } from "../../governance/known-proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { type Context, chainOf } from "../context.ts";
import { requireBlock } from "../sync/find-fork.ts";
import { readStatus } from "../sync/read-status.ts";

function droppedRefusal(proposal: Proposal): Refusal {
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

/** A proposal as the contract has it this moment, which may be a poll ahead of what is stored. */
export async function currentProposal(
  context: Context,
  stored: Proposal,
): Promise<{ proposal: Proposal; chainTime: number }> {
  const chain = chainOf(context, stored.dao);
  const head = await requireBlock(chain, "latest");
  const read = await readStatus(context, chain, stored, head);
  if (!read?.status) throw droppedRefusal(stored);
  return { proposal: { ...read, status: read.status }, chainTime: head.timestamp };
}
