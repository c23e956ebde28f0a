import { type Block, type Chain, requireBlock } from "../../../chain/chain.ts";
import { NodeBehind } from "../../../chain/errors.ts";
import type { Governor } from "../../../chain/governor.ts";
import { openGovernor } from "../../../chain/open-governor.ts";
import type { GovernorDao } from "../../../governance/governor/profile.ts";
import type { GovernorProposal } from "../../../governance/governor/proposal.ts";
import { labelOf } from "../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { type Context, chainOf } from "../../runtime/context.ts";
import { droppedRefusal } from "../proposals.ts";
import { readState } from "./sync/read-status.ts";

type Read = Awaited<ReturnType<typeof readState>>;

/** What was read at the last head that each chain gave, by proposal. */
const readsAtHead = new WeakMap<Chain, { hash: string; reads: Map<string, Promise<Read>> }>();

/** One block has one state, so the members who all press a button after a ping share one reading of it. */
function sharedRead(chain: Chain, stored: GovernorProposal, head: Block): Promise<Read> {
  const known = readsAtHead.get(chain);
  const reads = known?.hash === head.hash ? known.reads : new Map<string, Promise<Read>>();
  readsAtHead.set(chain, { hash: head.hash, reads });
  const key = `${stored.key} ${stored.edits?.edition}`;
  const shared = reads.get(key);
  if (shared) return shared;
  const read = readState(chain, stored, head);
  reads.set(key, read);
  const forget = () => reads.delete(key);
  read.then((found) => found ?? forget(), forget);
  return read;
}

/** A proposal as the contract has it this moment, which may be a poll ahead of what is stored. */
export async function readCurrent(
  context: Context,
  stored: GovernorProposal,
): Promise<{ proposal: GovernorProposal; time: number }> {
  const chain = chainOf(context, stored.dao);
  const head = await requireBlock(chain, "latest");
  if (head.number < stored.blockNumber) throw new NodeBehind(`The node is at block ${head.number}.`);
  const read = await sharedRead(chain, stored, head);
  if (!read) throw droppedRefusal(stored);
  if (read.learnt?.edited) {
    await context.db.statuses.markStale(stored.key);
    throw new Refusal(
      `${labelOf(stored)} has just been edited. Wait a minute for its card to show that, and read it again.`,
    );
  }
  return { proposal: { ...stored, created: read.created, status: read.status }, time: head.timestamp };
}

export function governorOf(context: Context, dao: GovernorDao): Governor {
  return openGovernor(chainOf(context, dao), dao.profile);
}
