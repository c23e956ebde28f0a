import type { HubRead } from "../../../../db/stores/hub-reads.ts";
import type { Stores } from "../../../../db/stores.ts";
import { inParts } from "../../../../governance/in-parts.ts";
import type { Context } from "../../../runtime/context.ts";
import type { HubMessage, HubStanding } from "../hub/fields.ts";
import { headField, MOST_IN_LIST, MOST_ROWS, messagesField, standingsField } from "../hub/fields.ts";
import type { Hub } from "../hub/hub.ts";
import { LIVE, mayBeItsFault } from "../hub/hub.ts";
import { isOutdated, markOf, seenOf } from "../proposal.ts";
import { profileOf, SNAPSHOT } from "../space.ts";
import { readPlace, savePlace } from "./place.ts";
import { loadVotes } from "./store-proposals.ts";

const TYPES = ["proposal", "update-proposal", "delete-proposal", "flag-proposal", "vote", "settings", "delete-space"];

/** Beside the log and its head, a request has room for three lists. */
const MOST_WATCHED = 3 * MOST_IN_LIST;

/** Further behind than this, reading the proposals afresh takes fewer requests than the log would. */
const MOST_BEHIND = 5000;

/** A log that stays shorter than it was for this long is another hub's. */
const LONGEST_LAG_MS = 600_000;

/** A check is made twice, since the first answer may be from before the change. */
const SECOND_CHECK_MS = 60_000;

/** A proposal that is still not final after this long is left to the asking for scores. */
const WATCHED_AFTER_CLOSE = 7 * 86_400;

/** What a poll has heard of that others see to. */
export interface Heard {
  deletions(daoId: number, count: number): void;
  settings(daoId: number): void;
  /** Messages were passed over. */
  gap(): void;
}

type Space = { id: number; ref: string };

/** The one request that serves all spaces: what the log has gained, and how the open proposals stand. */
export function createPoll({ db, now, uptime }: Context, hub: Hub, heard: Heard) {
  let lastWatched = "";
  let lastHead = 0;
  let lagsSince: number | null = null;
  let logOnly = false;
  let listFailures = 0;
  let lastFailed = new Map<string, number>();

  /** Those that have just opened or closed, then those to be checked, and then the other open ones in turn. */
  async function toWatch(): Promise<{ checks: HubRead[]; daoIds: Map<string, number> }> {
    const time = hub.time();
    const all = await db.hubReads.unsettled(SNAPSHOT, time);
    const open = all.filter(
      ({ status }) => status.state !== "counting" || time - status.closesAt < WATCHED_AFTER_CLOSE,
    );
    const turning = open.filter(
      ({ status: { state, opensAt, closesAt } }) =>
        time >= (state === "pending" ? opensAt : state === "active" ? closesAt : Infinity),
    );
    const checks = await db.hubReads.due("check", now(), MOST_IN_LIST);
    const daoIds = new Map([...turning.slice(0, MOST_IN_LIST), ...checks].map(({ ref, daoId }) => [ref, daoId]));

    const next = open.findIndex(({ ref }) => ref === lastWatched) + 1;
    for (const { ref, daoId } of [...open.slice(next), ...open.slice(0, next)]) {
      if (daoIds.size >= MOST_WATCHED) break;
      daoIds.set(ref, daoId);
      lastWatched = ref;
    }
    for (const ref of await db.hubReads.failing()) daoIds.delete(ref);
    return { checks, daoIds };
  }

  async function takeIn(stores: Stores, spaces: Space[], messages: HubMessage[]): Promise<void> {
    const ids = new Map(spaces.map(({ ref, id }) => [ref, id]));
    for (const [daoId, own] of Map.groupBy(messages, ({ space }) => ids.get(space.toLowerCase()))) {
      const dao = daoId === undefined ? undefined : await stores.daos.get(daoId);
      if (!dao) continue;
      const news = own.filter(({ mci }) => mci > profileOf(dao).addedMci);
      const has = (...types: string[]) => news.some(({ type }) => types.includes(type));
      await stores.hubReads.add(
        news.flatMap(({ type: kind, id: ref }) =>
          kind === "proposal" || kind === "vote" ? { daoId: dao.id, kind, ref, dueAt: now() } : [],
        ),
      );
      // These do not say which proposal they are about.
      if (has("update-proposal", "delete-proposal", "flag-proposal")) await stores.hubReads.checkAll(dao.id, now());
      const deletions = has("delete-space") ? Infinity : news.filter(({ type }) => type === "delete-proposal").length;
      if (deletions > 0) heard.deletions(dao.id, deletions);
      if (has("settings", "delete-space")) heard.settings(dao.id);
    }
  }

  /** Whatever the messages that are passed over said is found by other means. */
  async function passOver(stores: Stores, spaces: Space[]): Promise<void> {
    const open = (await stores.hubReads.unsettled(SNAPSHOT, hub.time())).filter(
      ({ status }) => status.state === "active",
    );
    await loadVotes(
      stores,
      open.map(({ daoId, ref, status }) => ({ daoId, ref, size: status.turnout?.votes ?? 0 })),
      now(),
    );
    for (const { id } of spaces) await stores.hubReads.checkAll(id, now());
    heard.gap();
  }

  /** Has those read whole that have changed, or are missing. */
  async function compare(
    { hubReads }: Stores,
    { checks, daoIds }: Awaited<ReturnType<typeof toWatch>>,
    found: HubStanding[],
  ) {
    const stored = await hubReads.listings(SNAPSHOT, [...daoIds.keys()]);
    const answers = new Map(found.map((standing) => [standing.id, standing]));
    const differs = (ref: string) => {
      const [listing, answer] = [stored.get(ref), answers.get(ref)];
      if (!listing || !answer) return listing?.deleted === false;
      return markOf(answer) !== seenOf(listing)?.mark && !isOutdated(answer, listing);
    };
    await hubReads.add(
      [...daoIds].flatMap(([ref, daoId]) => (differs(ref) ? { daoId, kind: "proposal", ref, dueAt: now() } : [])),
    );
    for (const check of checks.filter(({ tries }) => tries === 0))
      await hubReads.postpone({ ...check, tries: 1 }, now() + SECOND_CHECK_MS);
    await hubReads.remove(
      "check",
      checks.flatMap(({ ref, tries }) => (tries > 0 ? ref : [])),
    );
  }

  /** Returns whether the log has more. */
  return async function poll(spaces: Space[]): Promise<boolean> {
    const from = (await readPlace(db))?.mci ?? 0;
    const watched = logOnly ? { checks: [], daoIds: new Map<string, number>() } : await toWatch();
    const where = {
      mci_gt: from,
      type_in: TYPES,
      ...(spaces.length <= MOST_IN_LIST && { space_in: spaces.map(({ ref }) => ref) }),
    };
    const lists = inParts([...watched.daoIds.keys()], MOST_IN_LIST).map((id_in) => standingsField({ id_in }));
    const [[newest], messages, ...standings] = await hub
      .ask(LIVE, headField, messagesField(where, { orderBy: "mci", orderDirection: "asc" }), ...lists)
      .catch((error: unknown) => {
        // One proposal that the hub cannot give must not keep the log from being read.
        logOnly = lists.length > 0 && mayBeItsFault(error);
        if (logOnly) [listFailures, lastFailed] = [listFailures + 1, watched.daoIds];
        throw error;
      });
    // The log comes and the lists do not, so the reader is left to find which proposal is to blame.
    const suspects = logOnly && listFailures >= 2 ? [...lastFailed] : [];
    if (!logOnly || suspects.length > 0) listFailures = 0;
    logOnly = false;

    const [head, last] = [newest?.mci ?? 0, messages.at(-1)?.mci ?? from];
    lagsSince = head < from ? (lagsSince ?? uptime()) : null;
    const isFull = messages.length === MOST_ROWS;
    const skips = (isFull && head - last > MOST_BEHIND) || uptime() - (lagsSince ?? uptime()) > LONGEST_LAG_MS;
    // This answer's head may have been read after its messages were, but the last answer's was not.
    const reached = skips ? head : isFull || head < lastHead ? last : Math.max(last, lastHead);
    lastHead = head;

    await db.transaction(async (stores) => {
      await compare(stores, watched, standings.flat());
      await stores.hubReads.add(suspects.map(([ref, daoId]) => ({ daoId, kind: "proposal", ref, dueAt: now() })));
      await takeIn(stores, spaces, skips ? messages.filter(({ type }) => type !== "vote") : messages);
      const present = await stores.daos.refsOf(SNAPSHOT);
      if (skips) await passOver(stores, present);
      // A space that was added meanwhile was not asked about.
      const asked = new Set(spaces.map(({ id }) => id));
      const mci = present.every(({ id }) => asked.has(id)) ? reached : from;
      await savePlace(stores, { mci, time: hub.time(), heardAt: now() });
    });
    return isFull && !skips;
  };
}
