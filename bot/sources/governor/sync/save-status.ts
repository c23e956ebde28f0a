import type { Block } from "../../../../chain/chain.ts";
import type { Dated } from "../../../../db/stores/analyses.ts";
import type { SyncMode } from "../../../../db/stores/statuses.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { Tally } from "../../../../governance/ballots/ballot.ts";
import { countVote } from "../../../../governance/ballots/ballot.ts";
import { type Boundary, clocksAt, eventually, nextBoundary } from "../../../../governance/governor/clock.ts";
import type { GovernorProposal, KnownGovernorProposal, Learnt } from "../../../../governance/governor/proposal.ts";
import { digestOf } from "../../../../governance/proposals/edits.ts";
import { isSignal } from "../../../../governance/proposals/proposal.ts";
import { planPosts } from "../../sink/plan-posts.ts";

/** A proposal as it was stored, and as its contract has it: `null` if the contract denies it. */
export interface Answer {
  before: KnownGovernorProposal;
  after: KnownGovernorProposal | null;
  learnt?: Learnt | undefined;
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

/** No module tells its options' scores, so they are added up from the votes, and shown only if those are all there. */
async function withScores(
  { events }: Stores,
  proposal: GovernorProposal,
  head: Block,
): Promise<GovernorProposal["status"]> {
  const { ballot, status } = proposal;
  if (ballot.type !== "approval" || !status.tally) return status;
  const scores: Tally = Object.fromEntries(["for", ...ballot.options.map(({ id }) => id)].map((id) => [id, 0n]));
  for (const [choice, weight] of await events.approvals(proposal, head.number)) {
    for (const [id, score] of Object.entries(countVote(ballot, { choice, weight, split: null })))
      scores[id] = (scores[id] ?? 0n) + score;
  }
  return scores.for === status.tally.for
    ? { ...status, tally: { ...scores, ...status.tally } }
    : { ...status, unscored: true };
}

/** With what only the database knows. */
async function completed(stores: Stores, proposal: KnownGovernorProposal, head: Block): Promise<KnownGovernorProposal> {
  if (!proposal.status || proposal.dropped) return proposal;
  const { content: _, ...status } = await withScores(stores, { ...proposal, status: proposal.status }, head);
  return { ...proposal, status: proposal.edits ? { ...status, content: digestOf(proposal) } : status };
}

/** Stores what was read at `head`, with the posts that it calls for. */
export async function saveStatus(stores: Stores, answer: Answer, mode: SyncMode, head: Block, now: number) {
  const { before, renewed, learnt } = answer;
  // Either way it stays stale, and is read again with its new content.
  if ((await stores.contents.edition(before.key)) !== before.edits?.edition) return;
  if (learnt?.edited) return stores.contents.amend(before, learnt.edited, head.number);

  const after = answer.after && (await completed(stores, answer.after, head));
  if (!(await stores.statuses.save(after ?? before, mode, head.number, boundaryOf(answer, head)))) return;
  const { id } = before.dao;
  if (learnt) await stores.contents.fromModule(before, learnt);
  if (after?.status && renewed) await stores.analyses.save(after.key, after.status.state, renewed);
  if (bearsOnOthers(answer, mode)) await stores.analyses.outdate(id, before.key);
  await stores.findings.clear(id, ["unreadable", "denied", ...(before.dropped ? ["votes" as const] : [])], before.id);
  if (!after) return before.status ? stores.findings.add(id, "denied", [before.id]) : undefined;

  const deadlineMoved = before.status?.voteEnd !== after.status?.voteEnd;
  const told = before.status?.content ?? before.edits?.original;
  await planPosts(stores, { before, after, time: head.timestamp, mode, deadlineMoved, ...(told && { told }) }, now);
}
