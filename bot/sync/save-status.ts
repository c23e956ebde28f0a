import type { Block } from "../../chain/chain.ts";
import type { Reader } from "../../db/stores/statuses.ts";
import type { Stores } from "../../db/stores.ts";
import { clocksAt } from "../../governance/clock.ts";
import type { KnownProposal } from "../../governance/known-proposal.ts";
import { type Boundary, eventually, nextBoundary } from "../../governance/lifecycle.ts";
import { planPosts } from "../feed/plan-posts.ts";
import { withRetry } from "../proposals/insight.ts";

/** A proposal as it was stored, and as its contract has it: `null` if the contract denies it. */
export interface Answer {
  before: KnownProposal;
  after: KnownProposal | null;
}

function boundaryOf({ before, after }: Answer, head: Block): Boundary | null {
  if (before.dropped) return null;
  const clocks = clocksAt(head);
  if (!after?.status || !after.created) {
    // Either a reorg is about to be noticed, or an upgrade forgot it long ago.
    return eventually(head.timestamp - (head.number - before.blockNumber), clocks, 1);
  }
  const { dao, voteStart, created, status } = after;
  const next = nextBoundary({ clock: dao.profile.clock, voteStart, createdAt: created.at }, status, clocks);
  return withRetry(next, after, clocks);
}

/** Stores what was read at `head`, with the posts that it calls for. */
export async function saveStatus(stores: Stores, answer: Answer, reader: Reader, head: Block, now: number) {
  const { before, after } = answer;
  if (!(await stores.statuses.save(after ?? before, reader, head.number, boundaryOf(answer, head)))) return;
  const { id } = before.dao;
  await stores.findings.clear(id, ["unreadable", "denied", ...(before.dropped ? ["votes" as const] : [])], before.id);
  if (after) await planPosts(stores, { before, after, chainTime: head.timestamp, reader }, now);
  else if (before.status) await stores.findings.add(id, "denied", [before.id]);
}
