import { phraseToText } from "../../../db/json.ts";
import type { Fold } from "../../../db/stores/folds.ts";
import type { SyncMode } from "../../../db/stores/statuses.ts";
import type { Stores } from "../../../db/stores.ts";
import { type Follow, historyProgress } from "../../../governance/daos/dao.ts";
import {
  awaitsVotes,
  hasQuorum,
  isNearlyDue,
  LONGEST_LEAD,
  notesFor,
  timedNotice,
} from "../../../governance/posts/notes.ts";
import type { Change } from "../../../governance/posts/post.ts";
import type { Digest } from "../../../governance/proposals/edits.ts";
import { digestOf, editionOf, whatChanged } from "../../../governance/proposals/edits.ts";
import { isStillOpen } from "../../../governance/proposals/lifecycle.ts";
import type { KnownProposal, Proposal } from "../../../governance/proposals/proposal.ts";
import { isFlagged, isTakenDown } from "../../../governance/proposals/proposal.ts";
import { citedIn } from "../../../governance/proposals/stages.ts";
import { descriptionText } from "../../../governance/text/describe.ts";
import { settleFold } from "./plan-floods.ts";

/** A quorum that was reached longer ago than this, while Gavel was away, is no news. */
const QUORUM_NEWS_SECONDS = 3600;
/** A head start for looking up voters' names, which saves most edits. */
const NAMING_MS = 1500;
/** The follower finds a new DAO's latest proposals first. Their cards wait this long for history to find older ones. */
const OLDER_FIRST_MS = 2000;

export interface StatusChange {
  /** `null` if it was not stored. */
  before: KnownProposal | null;
  after: KnownProposal;
  time: number;
  mode: SyncMode;
  /** Voting has been extended or cut short. An estimate of its end that drifts is no such thing. */
  deadlineMoved: boolean;
  /** Of a proposal that has been edited, the content that its posts last showed. */
  told?: Digest;
}

/**
 * A proposal's card, with a thread if votes are still to come, or else the digest that it is folded into. A server
 * that has them gets nothing.
 */
async function planCard(
  { posts }: Stores,
  proposal: Proposal,
  fold: Fold,
  now: number,
  to: { guildId?: string; ping?: boolean } = {},
): Promise<void> {
  if (fold.flood && !fold.contends) return posts.addDigest(proposal, fold.flood, now, to);
  await posts.add(proposal, "card", now, to);
  if (awaitsVotes(proposal.status)) await posts.add(proposal, "thread", now, { ...to, ping: false });
}

/** Gives one server the cards and digests that it lacks for a DAO's open proposals. They ping nobody. */
export async function planOpenCards(stores: Stores, { guildId, dao }: Follow, time: number, now: number) {
  const { folds, proposals } = stores;
  for (const key of [...(await folds.liveUnfolded(dao.id)), ...(await folds.liveFolded(dao.id))]) {
    const proposal = await proposals.get(key);
    if (!proposal || isFlagged(proposal) || !isStillOpen(proposal.status, time)) continue;
    const fold = (await folds.get(key)) ?? (await settleFold(stores, proposal, time));
    await planCard(stores, proposal, fold, now, { guildId });
  }
}

async function planNewState(
  stores: Stores,
  known: Proposal | null,
  proposal: Proposal,
  { time, mode }: StatusChange,
  now: number,
) {
  // A state that was unknown until its governor was probed again may be years old.
  const isNew = !known || (known.status.state === "unknown" && !(await stores.folds.get(proposal.key)));
  if (isNew && proposal.blockNumber <= proposal.dao.addedBlock) {
    if (!isStillOpen(proposal.status, time)) return;
    const wait = mode === "live" && historyProgress(proposal.dao) < 1 ? OLDER_FIRST_MS : 0;
    return planCard(stores, proposal, await settleFold(stores, proposal, time), now + wait);
  }
  // What was over before the DAO was added, or is deleted without ever having been posted, is no news.
  const isSilent = proposal.listing && (proposal.listing.deleted || proposal.blockNumber <= proposal.dao.addedBlock);
  if (isSilent && !(await stores.folds.get(proposal.key))) return;
  const fold = await settleFold(stores, proposal, time);
  await planCard(stores, proposal, fold, now, { ping: !known && awaitsVotes(proposal.status) });
  for (const kind of notesFor(known?.status.state ?? null, proposal.status.state)) {
    // A poll is open from the start, which its card says. An objection period has a note of its own.
    if (kind !== "open" || !(proposal.ballot.poll || proposal.status.phase))
      await stores.posts.add(proposal, kind, now);
  }
}

/** Posts what a flood or a mute held back, once it could pass. A server that had no card is pinged, as for a new one. */
async function planRelease(stores: Stores, proposal: Proposal, time: number, now: number) {
  const earlier = await stores.folds.get(proposal.key);
  if (!earlier) return;
  const fold = await settleFold(stores, proposal, time);
  if (earlier.contends === fold.contends && earlier.flood === fold.flood) return;
  await planCard(stores, proposal, fold, now, { ping: isStillOpen(proposal.status, time) });
  for (const flood of [earlier.flood, fold.flood]) if (flood) await stores.posts.redrawDigest(flood, now);
}

async function planQuorum({ posts }: Stores, proposal: Proposal, time: number, now: number) {
  // A vote that is only signed bears its signer's time, and not that of its arrival.
  const reachedAt = (proposal.ballot.changeable ? null : await posts.reasons.lastVoteTime(proposal)) ?? time;
  if (time - reachedAt <= QUORUM_NEWS_SECONDS) await posts.add(proposal, "quorum", now);
}

/** A notice is given only if its moment was foreseen, so a proposal that is first seen after it gets none. */
async function planTimedNotice(stores: Stores, known: Proposal | null, proposal: Proposal, time: number, now: number) {
  const { posts } = stores;
  const notice = timedNotice(proposal);
  if (notice && notice.at > time) return posts.alarms.set(proposal, notice.at);
  const foreseen = (await posts.alarms.clear(proposal)) && known && timedNotice(known)?.kind === notice?.kind;
  // A source that lags may still call a vote open after its time.
  const isLate = notice?.kind === "reminder" && proposal.dao.exactTimes && time > proposal.status.closesAt;
  if (!notice || !foreseen || isLate) return;
  await posts.add(proposal, notice.kind, now, { ping: notice.kind === "reminder" });
  if (notice.kind === "reminder") await planNearReminders(stores, proposal, time, now);
}

/** Gives the reminders that would follow one closely, so that all go out as one message. */
async function planNearReminders({ posts, proposals }: Stores, { dao }: Proposal, time: number, now: number) {
  for (const key of await posts.alarms.openVotesBy(dao.id, time + LONGEST_LEAD)) {
    const other = await proposals.get(key);
    if (!other || timedNotice(other)?.kind !== "reminder" || !isNearlyDue(other.status, time)) continue;
    await posts.alarms.clear(other);
    await posts.add(other, "reminder", now, { ping: true });
  }
}

async function planReasons({ posts }: Stores, proposal: Proposal, fold: Fold | undefined, now: number) {
  const changed = await posts.reasons.reconcile(proposal);
  if (changed !== null) await posts.redrawReasons(proposal.key, changed, now);
  if (fold?.quiet && !fold.contends) return;
  if (await posts.reasons.gather(proposal)) await posts.wakeThreads(proposal.key, now + NAMING_MS);
}

function changeBetween(known: Proposal | null, proposal: Proposal, deadlineMoved: boolean): Change {
  if (known?.status.state !== "active" || proposal.status.state !== "active" || proposal.dropped) return "state";
  if (isFlagged(known) !== isFlagged(proposal) || known.status.phase !== proposal.status.phase) return "state";
  const same = hasQuorum(known) === hasQuorum(proposal) && !deadlineMoved;
  return same ? "tally" : "outlook";
}

async function planEdit({ posts }: Stores, proposal: Proposal, told: Digest, now: number) {
  const change = proposal.edits && whatChanged(told, digestOf(proposal), proposal.edits);
  if (change) await posts.add(proposal, `edited:${proposal.edits?.count ?? 0}`, now, { text: phraseToText(change) });
}

/** Nothing is posted about it, but what was has to lose its text. */
async function planFlagged({ folds, posts }: Stores, proposal: Proposal, now: number) {
  await posts.alarms.clear(proposal);
  const flood = (await folds.get(proposal.key))?.flood;
  if (flood) await posts.redrawDigest(flood, now);
}

/** The cards of a matter's other stages name this one's state. */
async function planStages({ citations, posts }: Stores, proposal: Proposal, now: number) {
  if (!proposal.status.advisory) await citations.add(proposal, citedIn(descriptionText(proposal.description)));
  const others = await (proposal.status.advisory ? citations.citing(proposal) : citations.cited(proposal));
  for (const key of others) await posts.redraw(key, "tally", now);
}

/** Puts in the outbox what a newly read status calls for. Runs in the transaction that stores that status. */
export async function planPosts(stores: Stores, change: StatusChange, now: number) {
  const { before, after, time, told } = change;
  if (!after.status) return;
  const proposal = { ...after, status: after.status };
  // A proposal that a reorg mined again has lost its creation time, and starts afresh.
  const known =
    before?.created && before.status ? { ...before, status: before.status, title: told?.title ?? before.title } : null;
  const isEdited = known !== null && told !== undefined && editionOf(told) !== editionOf(digestOf(proposal));
  const flagChanged = known !== null && isFlagged(known) !== isFlagged(proposal);
  const sameState = known?.status.state === proposal.status.state;
  const isVoting = proposal.status.state === "active" && !proposal.dropped;
  const gainedQuorum = known !== null && !hasQuorum(known) && hasQuorum(proposal);

  await stores.posts.redraw(
    proposal.key,
    isEdited ? "state" : changeBetween(known, proposal, change.deadlineMoved),
    now,
  );
  if (known && known.title !== proposal.title) await stores.posts.wakeThreads(proposal.key, now);
  if (known && isTakenDown(known) !== isTakenDown(proposal)) await stores.posts.redrawReasons(proposal.key, 0, now);
  if (!sameState || flagChanged || isEdited) await planStages(stores, proposal, now);
  if (isFlagged(proposal)) return planFlagged(stores, proposal, now);
  if (!known || proposal.dropped)
    for (const key of await stores.sharedDrafts.markSubmitted(proposal)) await stores.posts.redraw(key, "state", now);
  if (!proposal.dropped) await planRelease(stores, proposal, time, now);
  // What a flag held back is owed as if it were new.
  if ((!sameState || flagChanged) && !proposal.dropped)
    await planNewState(stores, flagChanged ? null : known, proposal, change, now);
  const fold = await stores.folds.get(proposal.key);
  if (fold?.flood && (!sameState || proposal.dropped || known?.title !== proposal.title))
    await stores.posts.redrawDigest(fold.flood, now);
  if (fold && isEdited && !proposal.dropped) await planEdit(stores, proposal, told, now);
  // A card that is new in an objection period has pinged already.
  if (fold && known && isVoting && proposal.status.phase === "objection" && known.status.phase !== "objection")
    await stores.posts.add(proposal, "objection", now, { ping: true });
  if (isVoting && gainedQuorum) await planQuorum(stores, proposal, time, now);
  await planTimedNotice(stores, known, proposal, time, now);
  await planReasons(stores, proposal, fold, now);
}
