import type { Block } from "../../../../chain/chain.ts";
import type { Dated } from "../../../../db/stores/analyses.ts";
import type { SyncMode } from "../../../../db/stores/statuses.ts";
import type { Stores } from "../../../../db/stores.ts";
import { type Boundary, clocksAt, eventually, nextBoundary } from "../../../../governance/governor/clock.ts";
import type { KnownGovernorProposal } from "../../../../governance/governor/proposal.ts";
import { isSignal } from "../../../../governance/proposals/proposal.ts";
import { planPosts } from "../../sink/plan-posts.ts";

/** A proposal as it was stored, and as its contract has it: `null` if the contract denies it. */
export interface Answer {
  before: KnownGovernorProposal;
  after: KnownGovernorProposal | null;
  /** Present if what it does was worked out anew. */
  renewed?: Dated;
}

function boundaryOf({ before, after }: Answer, head: Block): Boundary | null {
  if (before.dropped) return null;
  const clocks = clocksAt(head);
  if (!after?.status || !after.created) {
    // Either a reorg is about to be noticed, or an upgrade forgot it long ago.
    return eventually(head.timestamp - (head.number - before.blockNumber), clocks, 1);
  }
  const { dao, voteStart, created, status } = after;
  return nextBoundary({ clock: dao.profile.clock, voteStart, createdAt: created.at }, status, clocks);
}

/** What a proposal means for the others: it has a claim on the treasury, or it has changed the DAO. */
function bearingOf(proposal: KnownGovernorProposal, mode: SyncMode): "claims" | "executed" | null {
  const state = proposal.status?.state;
  if (isSignal(proposal)) return null;
  if (state === "succeeded" || state === "queued") return "claims";
  return state === "executed" && mode === "live" ? state : null;
}

function bearsOnOthers({ before, after }: Answer, mode: SyncMode): boolean {
  const [was, is] = [bearingOf(before, mode), after && bearingOf(after, mode)];
  // One that a reorg drops, or mines again, keeps the state that it had.
  return before.dropped || !before.created ? Boolean(was ?? is) : after !== null && was !== is;
}

/** Stores what was read at `head`, with the posts that it calls for. */
export async function saveStatus(stores: Stores, answer: Answer, mode: SyncMode, head: Block, now: number) {
  const { before, after, renewed } = answer;
  if (!(await stores.statuses.save(after ?? before, mode, head.number, boundaryOf(answer, head)))) return;
  const { id } = before.dao;
  if (after?.status && renewed) await stores.analyses.save(after.key, after.status.state, renewed);
  if (bearsOnOthers(answer, mode)) await stores.analyses.outdate(id, before.key);
  await stores.findings.clear(id, ["unreadable", "denied", ...(before.dropped ? ["votes" as const] : [])], before.id);
  const deadlineMoved = before.status?.voteEnd !== after?.status?.voteEnd;
  if (after) await planPosts(stores, { before, after, time: head.timestamp, mode, deadlineMoved }, now);
  else if (before.status) await stores.findings.add(id, "denied", [before.id]);
}
