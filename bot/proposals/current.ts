import { NodeBehind } from "../../chain/errors.ts";
import { labelOf, type Proposal } from "../../governance/known-proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { type Context, chainOf } from "../context.ts";
import { requireBlock } from "../sync/find-fork.ts";
import { readState } from "../sync/read-status.ts";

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
  if (head.number < stored.blockNumber) throw new NodeBehind(`The node is at block ${head.number}.`);
  const proposal = await readState(chain, stored, head);
  if (!proposal) throw droppedRefusal(stored);
  return { proposal, chainTime: head.timestamp };
}
