import type { HubRead } from "../../../../db/stores/hub-reads.ts";
import type { Stores } from "../../../../db/stores.ts";
import { backOff } from "../../../../governance/back-off.ts";
import type { Dao } from "../../../../governance/daos/dao.ts";
import { inParts } from "../../../../governance/in-parts.ts";
import type { Context } from "../../../runtime/context.ts";
import type { ReportedVote } from "../../sink/sink.ts";
import { keyOf, sink } from "../../sink/sink.ts";
import { reportedVote } from "../choices.ts";
import type { HubProposal, HubVote } from "../hub/fields.ts";
import { headField, MOST_IN_LIST, mixedVotesField, proposalsField } from "../hub/fields.ts";
import type { Hub } from "../hub/hub.ts";
import { LIVE, mayBeItsFault } from "../hub/hub.ts";
import { reportedDeletion } from "../proposal.ts";
import { SNAPSHOT } from "../space.ts";
import { readPlace } from "./place.ts";
import { storeProposals } from "./store-proposals.ts";

/** How many answers in a row must agree that a proposal is gone, that it is back, or that its flag is lifted. */
const ANSWERS_TO_BELIEVE = 3;

/** The same where the log has told of no deletion. With the pauses between them, these take about two minutes. */
const ANSWERS_UNANNOUNCED = 7;

/** After these, over about ten minutes, what the log announced has been replaced or deleted. The sweep finds any other. */
const MOST_TRIES = 10;

/** A read that was in this many failed requests is kept apart from the others. */
const SUSPECT_AFTER = 2;
const DELETION_NEWS_MS = 600_000;

const pauseAfter = (tries: number) => backOff(tries, 2000, 120_000);

/** Reads the proposals and votes that a poll has found to be new or changed. */
export function createReader({ db, now, uptime }: Context, hub: Hub) {
  /** By space, how many deletions the log has lately told of that no missing proposal accounts for yet. */
  const deletionsHeard = new Map<number, { count: number; at: number }>();
  function unaccounted(daoId: number): number {
    const { count = 0, at = 0 } = deletionsHeard.get(daoId) ?? {};
    return uptime() - at < DELETION_NEWS_MS ? count : 0;
  }
  const account = (daoId: number, count: number) =>
    void deletionsHeard.set(daoId, { count: Math.max(0, unaccounted(daoId) + count), at: uptime() });

  const again = ({ hubReads }: Stores, read: HubRead) =>
    read.tries + 1 >= MOST_TRIES
      ? hubReads.remove(read.kind, [read.ref])
      : hubReads.postpone({ ...read, tries: read.tries + 1, failures: 0 }, now() + pauseAfter(read.tries));

  async function takeProposals(
    stores: Stores,
    dao: Dao,
    reads: HubRead[],
    found: Map<string, HubProposal>,
    lags: boolean,
  ) {
    const listings = await stores.hubReads.listings(
      SNAPSHOT,
      reads.map(({ ref }) => ref),
    );
    const missing = reads.filter(({ ref }) => !found.has(ref) && listings.get(ref)?.deleted === false);
    const wasAnnounced = missing.length <= unaccounted(dao.id);
    const believed: HubProposal[] = [];

    for (const read of reads) {
      const [answer, listing] = [found.get(read.ref), listings.get(read.ref)];
      const isDoubted = listing?.deleted ? answer : !answer || (listing?.flagged && !answer.flagged);
      const needed = answer || wasAnnounced ? ANSWERS_TO_BELIEVE : ANSWERS_UNANNOUNCED;
      if (isDoubted && lags) await stores.hubReads.postpone({ ...read, tries: 0 }, now() + pauseAfter(0));
      else if (isDoubted && (!listing || read.tries + 1 < needed)) await again(stores, read);
      else {
        await stores.hubReads.remove("proposal", [read.ref]);
        if (answer) believed.push(answer);
        else if (!listing?.deleted) await takeDeletion(stores, dao, read.ref);
      }
    }
    await storeProposals(stores, dao, hub, believed, { now: now() });
  }

  async function takeDeletion(stores: Stores, dao: Dao, ref: string): Promise<void> {
    const stored = await stores.proposals.get(keyOf(dao, ref));
    if (stored) await sink(stores, dao, { time: hub.time(), proposals: [reportedDeletion(stored)], votes: [] }, now());
    await stores.hubReads.remove("votes", [ref]);
    account(dao.id, -1);
  }

  async function takeVotes(stores: Stores, dao: Dao, reads: HubRead[], found: Map<string, HubVote>) {
    const { hubReads, proposals } = stores;
    const position = Math.max(hub.time(), dao.addedBlock + 1);
    const votes: ReportedVote[] = [];
    for (const [ref, own] of Map.groupBy(reads, (read) => found.get(read.ref)?.proposal?.id)) {
      const proposal = ref === undefined ? undefined : await proposals.get(keyOf(dao, ref));
      if (!proposal) for (const read of own) await again(stores, read);
      else {
        votes.push(
          ...own.flatMap((read) => found.get(read.ref) ?? []).map((vote) => reportedVote(proposal, vote, position)),
        );
        await hubReads.remove(
          "vote",
          own.map((read) => read.ref),
        );
      }
      if (ref === undefined) continue;
      // Among very many open proposals, its tally would otherwise wait for its turn.
      await hubReads.remove("check", [ref]);
      await hubReads.add([{ daoId: dao.id, kind: proposal ? "check" : "proposal", ref, dueAt: 0 }]);
    }
    await sink(stores, dao, { time: hub.time(), proposals: [], votes }, now());
  }

  async function readAll(reads: HubRead[]): Promise<void> {
    const refsOf = (kind: HubRead["kind"]) => reads.flatMap((read) => (read.kind === kind ? read.ref : []));
    const voteLists = inParts(refsOf("vote"), MOST_IN_LIST).map((id_in) => mixedVotesField({ id_in }));
    const [[head], proposals, ...votes] = await hub
      .ask(LIVE, headField, proposalsField({ id_in: refsOf("proposal") }), ...voteLists)
      .catch(async (error: unknown) => {
        if (!mayBeItsFault(error)) throw error;
        await db.transaction(async ({ hubReads }) => {
          for (const read of reads)
            await hubReads.postpone({ ...read, failures: read.failures + 1 }, now() + pauseAfter(read.failures));
        });
        throw error;
      });

    const byId = <Row extends { id: string }>(rows: Row[]) => new Map(rows.map((row) => [row.id, row]));
    const [foundProposals, foundVotes] = [byId(proposals), byId(votes.flat())];
    const lags = (head?.mci ?? 0) < ((await readPlace(db))?.mci ?? 0);
    for (const [daoId, own] of Map.groupBy(reads, (read) => read.daoId)) {
      await db.transaction(async (stores) => {
        const dao = await stores.daos.get(daoId);
        if (!dao) {
          for (const { kind, ref } of own) await stores.hubReads.remove(kind, [ref]);
          return;
        }
        await takeProposals(
          stores,
          dao,
          own.filter(({ kind }) => kind === "proposal"),
          foundProposals,
          lags,
        );
        await takeVotes(
          stores,
          dao,
          own.filter(({ kind }) => kind === "vote"),
          foundVotes,
        );
      });
    }
  }

  return {
    heardOfDeletions: account,

    /** Makes up to three requests. Returns whether it read anything. */
    async read(): Promise<boolean> {
      const due = [
        ...(await db.hubReads.due("proposal", now(), MOST_IN_LIST)),
        ...(await db.hubReads.due("vote", now(), 3 * MOST_IN_LIST)),
      ];
      const sound = due.filter(({ failures }) => failures < SUSPECT_AFTER);
      const suspects = due.filter(({ failures }) => failures >= SUSPECT_AFTER).sort((a, b) => a.failures - b.failures);
      // The hub may only have been down, so those that failed least go together, in ever smaller groups.
      const size = Math.max(
        1,
        Math.floor(MOST_IN_LIST / 4 ** ((suspects[0]?.failures ?? SUSPECT_AFTER) - SUSPECT_AFTER)),
      );
      const groups = [sound, ...inParts(suspects, size).slice(0, 2)].filter((group) => group.length > 0);
      for (const group of groups) await readAll(group);
      return groups.length > 0;
    },
  };
}
