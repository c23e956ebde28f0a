import type { Stores } from "../../db/stores.ts";
import type { KnownProposal } from "../../governance/known-proposal.ts";
import { isStillOpen } from "../../governance/lifecycle.ts";
import { notesFor } from "../../governance/notes.ts";

export interface StatusChange {
  before: KnownProposal;
  after: KnownProposal;
  chainTime: number;
}

/** Puts in the outbox what a newly read status calls for. Runs in the transaction that stores that status. */
export async function planPosts({ posts }: Stores, { before, after, chainTime }: StatusChange, now: number) {
  if (!after.status) return;
  const proposal = { ...after, status: after.status };
  const { state } = proposal.status;
  // A proposal that a reorg mined again has lost its creation time, and starts afresh.
  const previous = before.created ? (before.status?.state ?? null) : null;

  const onlyVotes = previous === "active" && state === "active" && !proposal.dropped;
  await posts.redraw(proposal.key, onlyVotes ? "tally" : "state", now);
  if (proposal.dropped || previous === state) return;

  if (previous === null && proposal.blockNumber <= proposal.dao.addedBlock) {
    if (isStillOpen(proposal.status, chainTime)) await posts.add(proposal, "card", now);
    return;
  }
  for (const kind of ["card" as const, ...notesFor(previous, state)]) await posts.add(proposal, kind, now);
}
