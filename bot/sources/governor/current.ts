import type { Block, Chain } from "../../../chain/chain.ts";
import { requireBlock } from "../../../chain/chain.ts";
import { NodeBehind } from "../../../chain/errors.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/known-proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { type Context, chainOf } from "../../runtime/context.ts";
import { readState } from "./sync/read-status.ts";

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

/** What was read at the last head that each chain gave, by proposal. */
const readsAtHead = new WeakMap<Chain, { hash: string; reads: Map<string, Promise<Proposal | null>> }>();

/** One block has one state, so the members who all press a button after a ping share one reading of it. */
function sharedRead(chain: Chain, stored: Proposal, head: Block): Promise<Proposal | null> {
  const known = readsAtHead.get(chain);
  const reads = known?.hash === head.hash ? known.reads : new Map<string, Promise<Proposal | null>>();
  readsAtHead.set(chain, { hash: head.hash, reads });
  const shared = reads.get(stored.key);
  if (shared) return shared;
  const read = readState(chain, stored, head);
  reads.set(stored.key, read);
  const forget = () => reads.delete(stored.key);
  read.then((found) => found ?? forget(), forget);
  return read;
}

/** A proposal as the contract has it this moment, which may be a poll ahead of what is stored. */
export async function currentProposal(
  context: Context,
  stored: Proposal,
): Promise<{ proposal: Proposal; chainTime: number }> {
  const chain = chainOf(context, stored.dao);
  const head = await requireBlock(chain, "latest");
  if (head.number < stored.blockNumber) throw new NodeBehind(`The node is at block ${head.number}.`);
  const read = await sharedRead(chain, stored, head);
  if (!read) throw droppedRefusal(stored);
  return { proposal: { ...stored, created: read.created, status: read.status }, chainTime: head.timestamp };
}
