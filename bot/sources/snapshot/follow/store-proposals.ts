import type { HubRead } from "../../../../db/stores/hub-reads.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { Dao } from "../../../../governance/daos/dao.ts";
import { sink } from "../../sink/sink.ts";
import type { HubProposal } from "../hub/fields.ts";
import type { Hub } from "../hub/hub.ts";
import { isFinal, isOutdated, reportedProposal, wasFinal } from "../proposal.ts";
import { SNAPSHOT } from "../space.ts";

const DAY_MS = 86_400_000;

/** The most votes of a space's past that are loaded. The largest spaces have tens of millions. */
export const MOST_PAST_VOTES = 250_000;

/** Has all of a proposal's votes read again, ahead of any history. */
export async function loadVotes({ hubReads }: Stores, reads: Pick<HubRead, "daoId" | "ref" | "size">[], now: number) {
  await hubReads.remove(
    "votes",
    reads.map(({ ref }) => ref),
  );
  await hubReads.add(reads.map((read) => ({ ...read, kind: "votes", dueAt: now - DAY_MS })));
}

/** Newest first, for as long as the space has room for their votes. */
async function loadPastVotes({ hubReads, records }: Stores, dao: Dao, proposals: HubProposal[], now: number) {
  if (proposals.length === 0) return;
  let room = MOST_PAST_VOTES - (await records.counts(dao.id)).votes - (await hubReads.loads(dao.id)).votes;
  await hubReads.add(
    proposals.toReversed().map(({ id, votes }) => {
      const dueAt = room > 0 ? now : null;
      room -= votes;
      return { daoId: dao.id, kind: "votes", ref: id, size: votes, dueAt };
    }),
  );
}

/**
 * Stores what the hub says of some of a space's proposals, with the posts and the reading of votes that this calls for.
 * An answer that is older than what is stored changes nothing. Takes a transaction.
 */
export async function storeProposals(
  stores: Stores,
  dao: Dao,
  { site, time }: Pick<Hub, "site" | "time">,
  found: HubProposal[],
  { now, isHistory = false }: { now: number; isHistory?: boolean },
): Promise<void> {
  const known = await stores.hubReads.listings(
    SNAPSHOT,
    found.map(({ id }) => id),
  );
  const fresh = found
    .filter((proposal) => proposal.space.id.toLowerCase() === dao.ref && !isOutdated(proposal, known.get(proposal.id)))
    .sort((a, b) => a.created - b.created);
  const proposals = fresh.map((proposal) => reportedProposal(dao, site, proposal, isHistory));
  await sink(stores, dao, { time: time(), proposals, votes: [] }, now);

  // The final count rewrites weights that move, and reveals what was encrypted.
  const isRecounted = (proposal: HubProposal) => isFinal(proposal) && !wasFinal(known.get(proposal.id));
  const unread = fresh.filter((proposal) => proposal.votes > 0 && (!known.has(proposal.id) || isRecounted(proposal)));
  const isPast = ({ end }: HubProposal) => end <= dao.addedBlock;
  const urgent = unread.filter((proposal) => !isPast(proposal));
  await loadVotes(
    stores,
    urgent.map(({ id, votes }) => ({ daoId: dao.id, ref: id, size: votes })),
    now,
  );
  await loadPastVotes(stores, dao, unread.filter(isPast), now);
}

/** Stores those that are not stored yet. */
export async function storeUnknown(...[stores, dao, hub, found, options]: Parameters<typeof storeProposals>) {
  const known = await stores.hubReads.listings(
    SNAPSHOT,
    found.map(({ id }) => id),
  );
  const unknown = new Map(found.filter(({ id }) => !known.has(id)).map((proposal) => [proposal.id, proposal]));
  await storeProposals(stores, dao, hub, [...unknown.values()], options);
}
