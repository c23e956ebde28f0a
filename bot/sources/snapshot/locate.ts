import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import type { Found } from "../source.ts";
import { SNAPSHOT_BEGAN } from "./follow/history.ts";
import { savePlace } from "./follow/place.ts";
import { storeUnknown } from "./follow/store-proposals.ts";
import { headField, MOST_IN_LIST, proposalsField, spaceField, spacesField, stubsField } from "./hub/fields.ts";
import type { Asker, Hub } from "./hub/hub.ts";
import type { SpaceName } from "./read-link.ts";
import { readSpaceName } from "./read-link.ts";
import { identityOf, isOnEvm, profileOf, SNAPSHOT, spaceProfileOf } from "./space.ts";

const NEWEST = 50;

/** A moderator's reply is deferred, so they can wait out a busy minute. */
const MODERATOR: Asker = { lane: "member", patienceMs: 90_000 };

async function idOfSpace(hub: Hub, name: SpaceName): Promise<string> {
  if ("id" in name) return name.id;
  const [found] = await ("proposal" in name
    ? hub.ask(MODERATOR, stubsField({ id: name.proposal })).then(([proposals]) => proposals.map(({ space }) => space))
    : hub.ask(MODERATOR, spacesField(name, { first: 1 })).then(([spaces]) => spaces));
  if (found) return found.id;
  throw new Refusal("Snapshot has no space behind that link. Give the space's name, such as ens.eth.");
}

/** Finds the space that a moderator means. One request also brings its open and its newest proposals. */
export async function locateSpace({ now }: Context, hub: Hub, typed: string, onAdded: () => void): Promise<Found> {
  const id = await idOfSpace(hub, readSpaceName(typed));
  const [space, [head], newest, active, pending] = await hub.ask(
    MODERATOR,
    spaceField(id),
    headField,
    proposalsField({ space: id }, { first: NEWEST }),
    proposalsField({ space: id, state: "active" }, { first: MOST_IN_LIST }),
    proposalsField({ space: id, state: "pending" }, { first: MOST_IN_LIST }),
  );
  if (!space) {
    throw new Refusal(
      `Snapshot has no space called ${id}. Copy the link from its page on Snapshot. For a governor, give its address to /dao add.`,
    );
  }
  if (!isOnEvm(space)) throw new Refusal("That space's members have Starknet wallets, which Gavel does not support.");
  const [identity, time, mci] = [identityOf(space), hub.time(), head?.mci ?? 0];

  return {
    ref: identity.ref,
    position: time,
    time,

    async save(stores) {
      const [known] = await stores.records.daosAt(identity.ref);
      if ((await stores.daos.refsOf(SNAPSHOT)).length === 0) await savePlace(stores, { mci, time, heardAt: now() });
      const profile = spaceProfileOf(space, known ? profileOf(known).addedMci : mci);
      return stores.daos.addOther(identity, profile, time, newest.length < NEWEST ? undefined : SNAPSHOT_BEGAN);
    },

    async onFollow(stores, daoId, { guildId, isNew }) {
      const dao = await stores.daos.get(daoId);
      // What the follower has not found yet in a space that it knows is news, and is left to it.
      if (!dao || !isNew || !(await stores.follows.isAlone(guildId, daoId))) return;
      await storeUnknown(stores, dao, hub, [...newest, ...active, ...pending], { now: now(), isHistory: true });
    },

    async begin() {
      onAdded();
      return null;
    },
  };
}
