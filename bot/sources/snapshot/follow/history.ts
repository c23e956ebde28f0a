import type { HubRead } from "../../../../db/stores/hub-reads.ts";
import type { Stores } from "../../../../db/stores.ts";
import { backOff } from "../../../../governance/back-off.ts";
import { inParts } from "../../../../governance/in-parts.ts";
import type { Proposal } from "../../../../governance/proposals/proposal.ts";
import type { Context } from "../../../runtime/context.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import { sink } from "../../sink/sink.ts";
import { reportedVote } from "../choices.ts";
import type { HubProposal, HubVote } from "../hub/fields.ts";
import { MOST_IN_LIST, MOST_ROWS, mixedVotesField, proposalsField, votesField } from "../hub/fields.ts";
import type { Hub } from "../hub/hub.ts";
import { BACKGROUND, HubTrouble, mayBeItsFault } from "../hub/hub.ts";
import { allPages } from "../hub/pages.ts";
import { wasFinal } from "../proposal.ts";
import { SNAPSHOT } from "../space.ts";
import { storeUnknown } from "./store-proposals.ts";

const PROPOSALS_PER_PAGE = 100;
const PAGE_TRIES = 3;

/** Over about an hour in which the hub answers all else. */
const MOST_FAILURES = 14;

/** Where every space's history starts, since a space can be older than the hub says: 1 July 2020. */
export const SNAPSHOT_BEGAN = 1_593_561_600;

/** How often a proposal's votes are read before those that the hub counts and does not list are given up. */
const MOST_LOADS = 3;

/** Loads what came before a space was added, and all the votes of any proposal, with the requests that others leave. */
export function createHistory({ db, now, uptime }: Context, hub: Hub, onPosts: () => void) {
  const setbacks = createSetbacks<number>(uptime, 5000, 600_000);

  /** A page of proposals, from the newest second that has not been read whole. */
  async function readProposals(space: { id: number; ref: string }, to: number): Promise<void> {
    const store = (found: HubProposal[], from?: number) =>
      db.transaction(async (stores) => {
        const dao = await stores.daos.get(space.id);
        if (!dao) return;
        await storeUnknown(stores, dao, hub, found, { now: now() });
        if (from) await stores.daos.extendHistory(dao.id, { from, to });
      });

    const [page] = await hub.ask(
      BACKGROUND,
      proposalsField({ space: space.ref, created_lte: to }, { first: PROPOSALS_PER_PAGE }),
    );
    const oldest = page[PROPOSALS_PER_PAGE - 1]?.created;
    if (oldest === undefined) return store(page, SNAPSHOT_BEGAN);
    if (oldest < to) return store(page, oldest + 1);
    for await (const tied of allPages(hub, BACKGROUND, proposalsField, { space: space.ref, created: to }))
      await store(tied);
    await store([], to);
  }

  async function storeVotes(proposals: Map<string, Proposal>, votes: HubVote[]): Promise<void> {
    const [only] = proposals.values();
    const reported = votes.flatMap((vote) => {
      const proposal = vote.proposal ? proposals.get(vote.proposal.id) : only;
      if (!proposal) return [];
      const { addedBlock, id } = proposal.dao;
      const position = proposal.blockNumber > addedBlock ? Math.max(vote.created, addedBlock + 1) : vote.created;
      return { daoId: id, vote: reportedVote(proposal, vote, position) };
    });
    for (const [daoId, own] of Map.groupBy(reported, (one) => one.daoId)) {
      // Transactions run one at a time, and a member's must not wait for a whole page.
      for (const part of inParts(own, 250)) {
        await db.transaction(async (stores) => {
          const dao = await stores.daos.get(daoId);
          const kept = await stores.hubReads.listings(SNAPSHOT, [...proposals.keys()]);
          const votes = part.flatMap(({ vote }) => (kept.has(vote.proposalRef) ? vote : []));
          if (dao) await sink(stores, dao, { time: hub.time(), proposals: [], votes }, now());
        });
      }
    }
    onPosts();
  }

  /** `before` is the proposal as it was when its votes began to be read. */
  async function finishLoad(
    { changingVotes, hubReads, proposals }: Stores,
    read: HubRead,
    before: Proposal | undefined,
  ) {
    const after = before && (await proposals.get(before.key));
    if (!after || after.listing?.deleted) return hubReads.remove("votes", [read.ref]);
    if (wasFinal(after.listing) !== wasFinal(before?.listing)) return;

    const { all, hidden } = await changingVotes.count(read.daoId, read.ref);
    const [isShort, mayTryAgain] = [all < read.size, read.tries + 1 < MOST_LOADS];
    const isUnrevealed = hidden > 0 && wasFinal(after.listing);
    if (!isShort && !(isUnrevealed && mayTryAgain)) return hubReads.remove("votes", [read.ref]);
    await hubReads.postpone(
      { ...read, tries: read.tries + 1 },
      mayTryAgain ? now() + backOff(read.tries, 15_000, 60_000) : null,
    );
  }

  /** Small proposals share a request. */
  async function readVotes([first, ...others]: [HubRead, ...HubRead[]]): Promise<void> {
    let room = first.failures > 0 ? 0 : MOST_ROWS - first.size;
    const fits = ({ size, failures }: HubRead) => {
      room -= size;
      return room > 0 && failures === 0;
    };
    const reads = [first, ...others.filter(fits)];
    const stored = await Promise.all(reads.map(({ daoId, ref }) => db.records.proposal(daoId, ref)));
    const proposals = new Map(stored.flatMap((proposal) => (proposal ? [[proposal.ref, proposal] as const] : [])));

    const refs = [...proposals.keys()];
    const [field, where] =
      refs.length > 1 ? [mixedVotesField, { proposal_in: refs }] : [votesField, { proposal: refs.join() }];
    try {
      if (refs.length > 0)
        for await (const page of allPages<HubVote>(patient, BACKGROUND, field, where, ["created", "vp"]))
          await storeVotes(proposals, page);
    } catch (error) {
      if (mayBeItsFault(error)) {
        for (const read of reads)
          await db.hubReads.postpone(
            { ...read, failures: read.failures + 1 },
            read.failures < MOST_FAILURES ? now() + backOff(read.failures, 2000, 600_000) : null,
          );
      }
      throw error;
    }
    await db.transaction(async (stores) => {
      for (const read of reads) await finishLoad(stores, read, proposals.get(read.ref));
    });
  }

  /** A page that fails is asked for again, or a long list would start over at every fault. */
  const patient: Pick<Hub, "ask"> = {
    async ask(asker, ...fields) {
      for (let tries = 1; ; tries++) {
        try {
          return await hub.ask(asker, ...fields);
        } catch (error) {
          if (tries === PAGE_TRIES || !(error instanceof HubTrouble)) throw error;
        }
      }
    },
  };

  /** Does one piece of work. Returns whether there was any. */
  return async function loadMore(): Promise<boolean> {
    const spaces = await db.daos.refsOf(SNAPSHOT);
    const unread = spaces.find(
      ({ id, startBlock, historyBlock }) => (historyBlock ?? 0) > (startBlock ?? 0) && !setbacks.isResting(id),
    );
    if (unread) {
      setbacks.note(unread.id);
      await readProposals(unread, (unread.historyBlock ?? 0) - 1);
      setbacks.forget(unread.id);
      onPosts();
      return true;
    }
    const [first, ...others] = await db.hubReads.due("votes", now(), MOST_IN_LIST);
    if (first) await readVotes([first, ...others]);
    return first !== undefined;
  };
}
