import type { Block, Chain } from "../../chain/chain.ts";
import type { Reader } from "../../db/stores/statuses.ts";
import { clocksAt } from "../../governance/clock.ts";
import type { KnownProposal } from "../../governance/known-proposal.ts";
import { type Boundary, eventually, nextBoundary } from "../../governance/lifecycle.ts";
import type { Context } from "../context.ts";
import { planPosts } from "../feed/plan-posts.ts";
import { withRetry } from "../proposals/insight.ts";
import { readStatus } from "./read-status.ts";

const AT_ONCE = { live: 16, history: 8 };

/** What keeping statuses fresh takes from the chain's follower. */
export interface Refreshing {
  chain: Chain;
  /** At or above every log stored so far. */
  head(): Block;
  onPosts(): void;
}

function boundaryOf(before: KnownProposal, after: KnownProposal | null, head: Block): Boundary | null {
  if (before.dropped) return null;
  const clocks = clocksAt(head);
  if (!after?.status || !after.created) {
    // The contract denies it. Either a reorg is about to be noticed, or an upgrade forgot it long ago.
    return eventually(head.timestamp - (head.number - before.blockNumber), clocks, 1);
  }
  const { dao, voteStart, created, status } = after;
  const next = nextBoundary({ clock: dao.profile.clock, voteStart, createdAt: created.at }, status, clocks);
  return withRetry(next, after, clocks);
}

/** Asks the contracts about each stale proposal, and stores each answer with the posts that it calls for. */
export async function refreshStale(
  context: Context,
  { chain, head: currentHead, onPosts }: Refreshing,
  reader: Reader,
  signal: AbortSignal,
): Promise<void> {
  const failures: unknown[] = [];
  while (!signal.aborted) {
    // Those that failed are still stale: step over them, so that one broken governor holds up no other.
    const stale = await context.db.statuses.stale(chain.id, reader, AT_ONCE[reader], failures.length);
    if (stale.length === 0) break;
    const head = currentHead();
    const answers = await Promise.allSettled(
      stale.map(async (before) => ({
        before,
        after: before.dropped ? before : await readStatus(context, chain, before, head),
      })),
    );
    await context.db.transaction(async (stores) => {
      for (const answer of answers) {
        if (answer.status === "rejected") {
          failures.push(answer.reason);
          continue;
        }
        const { before, after } = answer.value;
        const saved = await stores.statuses.save(after ?? before, reader, head.number, boundaryOf(before, after, head));
        if (saved && after)
          await planPosts(stores, { before, after, chainTime: head.timestamp, reader }, context.now());
      }
    });
    onPosts();
  }
  if (failures.length > 0) throw failures[0];
}
