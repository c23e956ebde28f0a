import type { NewRead } from "../../../../db/stores/hub-reads.ts";
import { inParts } from "../../../../governance/in-parts.ts";
import type { Context } from "../../../runtime/context.ts";
import { hashOf } from "../../../runtime/hash.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import { MOST_FIELDS, MOST_IN_LIST, spacesField, stubsField } from "../hub/fields.ts";
import type { Hub } from "../hub/hub.ts";
import { LIVE } from "../hub/hub.ts";
import { allPages } from "../hub/pages.ts";
import { identityOf, isOnEvm, profileOf, SNAPSHOT, spaceProfileOf } from "../space.ts";
import { loadVotes } from "./store-proposals.ts";

const SWEEP_EVERY_MS = 60_000;
const SPACES_EVERY_MS = 3_600_000;
const SETTING = "snapshot_swept";

/** A message can be dated six days before it arrives. */
const LATEST_ARRIVAL = 7 * 86_400;
const MOST_SPACES_IN_LIST = 10_000;

type Space = { id: number; ref: string };

/** Finds what the log does not tell, or told in a message that was missed: proposals, flags, votes and settings. */
export function createSweep({ db, now, uptime }: Context, hub: Hub) {
  const changedSpaces = new Set<number>();
  const missingSpaces = new Set<number>();
  const recounts = createSetbacks<string>(uptime, 5 * 60_000, 3_600_000);
  let wereShort = new Set<string>();
  let [sweptAt, spacesReadAt] = [-Infinity, -Infinity];

  async function findProposals(spaces: Space[], since: number): Promise<void> {
    const daoIds = new Map(spaces.map(({ ref, id }) => [ref, id]));
    const space_in = [...daoIds.keys()];
    async function compare(stubs: { id: string; space: { id: string }; flagged: boolean }[]) {
      const stored = await db.hubReads.listings(
        SNAPSHOT,
        stubs.map(({ id }) => id),
      );
      const reads = stubs.flatMap(({ id: ref, space, flagged }): NewRead[] => {
        const [daoId, listing] = [daoIds.get(space.id.toLowerCase()), stored.get(ref)];
        const agrees = listing?.flagged === flagged && !listing.deleted;
        return daoId === undefined || agrees ? [] : [{ daoId, kind: "proposal", ref, dueAt: now() }];
      });
      await db.hubReads.add(reads);
    }
    for await (const page of allPages(hub, LIVE, stubsField, { space_in, created_gte: since })) await compare(page);
    await compare((await hub.ask(LIVE, stubsField({ space_in, flagged: true })))[0]);
  }

  /** An open proposal that has fewer votes here than at the hub, twice running, has them all read again. */
  async function findVotes(): Promise<void> {
    const open = await db.hubReads.unsettled(SNAPSHOT, hub.time());
    const short = open.filter(
      ({ status, stored }) => status.state === "active" && stored < (status.turnout?.votes ?? 0),
    );
    for (const { daoId, ref, status } of short) {
      if (!wereShort.has(ref) || recounts.isResting(ref) || (await db.hubReads.has({ kind: "votes", ref }))) continue;
      recounts.note(ref);
      await db.transaction((stores) => loadVotes(stores, [{ daoId, ref, size: status.turnout?.votes ?? 0 }], now()));
    }
    const areShort = new Set(short.map(({ ref }) => ref));
    for (const ref of wereShort.difference(areShort)) recounts.forget(ref);
    wereShort = areShort;
  }

  async function readSpaces(spaces: Space[]): Promise<void> {
    for (const some of inParts(spaces, MOST_FIELDS * MOST_IN_LIST)) {
      const lists = inParts(some, MOST_IN_LIST).map((part) => spacesField({ id_in: part.map(({ ref }) => ref) }));
      const found = new Map((await hub.ask(LIVE, ...lists)).flat().map((space) => [space.id.toLowerCase(), space]));
      for (const { id, ref } of some) {
        const [dao, space] = [await db.daos.get(id), found.get(ref)];
        if (!dao) continue;
        const { source, name, noun, chainId, unit, contracts, exactTimes } = dao;
        const known = { source, ref, name, noun, chainId, unit, contracts, exactTimes };
        const identity = space && isOnEvm(space) ? identityOf(space) : known;
        const profile = space
          ? spaceProfileOf(space, profileOf(dao).addedMci)
          : { ...profileOf(dao), isGone: missingSpaces.has(id) || profileOf(dao).isGone };
        if (hashOf([identity, profile]) !== hashOf([known, dao.profile])) await db.daos.retell(id, identity, profile);
        // One missing answer is not a deletion, so it is asked about again with the next sweep.
        if (space) missingSpaces.delete(id);
        else missingSpaces.add(id);
      }
    }
  }

  return {
    heardOfSettings: (daoId: number) => void changedSpaces.add(daoId),

    hurry(): void {
      sweptAt = -Infinity;
    },

    /** Does what is due. */
    async sweep(spaces: Space[]): Promise<void> {
      const isDue = uptime() - sweptAt >= SWEEP_EVERY_MS;
      if (isDue) {
        // Set first, so that a failing hub is not swept without pause.
        sweptAt = uptime();
        const time = hub.time();
        const since = Math.min(time, Number((await db.settings.get(SETTING)) ?? time)) - LATEST_ARRIVAL;
        for (const some of inParts(spaces, MOST_SPACES_IN_LIST)) await findProposals(some, since);
        await db.settings.set(SETTING, `${time}`);
        await findVotes();
      }
      const readsAll = isDue && uptime() - spacesReadAt >= SPACES_EVERY_MS;
      const stale = spaces.filter(({ id }) => readsAll || changedSpaces.has(id) || (isDue && missingSpaces.has(id)));
      changedSpaces.clear();
      await readSpaces(stale);
      if (!readsAll) return;
      // An old proposal's flag can be lifted with no message, and is then in neither list.
      await db.hubReads.add(
        (await db.hubReads.flagged(SNAPSHOT)).map((one) => ({ ...one, kind: "check", dueAt: now() })),
      );
      spacesReadAt = uptime();
    },
  };
}
