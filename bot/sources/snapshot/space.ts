import type { Dao, DaoIdentity } from "../../../governance/daos/dao.ts";
import { cut, oneLine } from "../../../governance/text/cut.ts";
import { hashOf } from "../../runtime/hash.ts";
import type { HubSpace } from "./hub/fields.ts";

/* What the hub says of a space, in Gavel's own terms. */

export const SNAPSHOT = "snapshot";

/** The hub gives whole units as floats. This keeps every digit of any that matters. */
const DECIMALS = 18;

/** What is kept of a space. */
export interface SpaceProfile extends Pick<HubSpace, "voting" | "flagged" | "hibernated"> {
  /** See `leastToPropose`. */
  threshold: string | null;
  /** The end of the hub's log when it was added. Messages up to here are history. */
  addedMci: number;
  /** The hub no longer has it. */
  isGone?: boolean;
}

export const profileOf = (dao: Dao) => dao.profile as SpaceProfile;

/** By its shortest digits, so that 0.1 stays 0.1. */
export function toUnits(amount: number): bigint {
  const [, whole = "0", fraction = "", exponent = "0"] = /^(\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(`${amount}`) ?? [];
  const shift = DECIMALS + Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  const units = shift >= 0 ? digits * 10n ** BigInt(shift) : digits / 10n ** BigInt(-shift);
  // Snapshot takes a vote of any power above nothing.
  return units === 0n && amount > 0 ? 1n : units;
}

/** Starknet's chain ids are longer than any number. */
export const isOnEvm = ({ network }: HubSpace) => /^\d{1,15}$/.test(network);

export function identityOf({ id, name, network, symbol }: HubSpace): DaoIdentity {
  return {
    source: SNAPSHOT,
    ref: id.toLowerCase(),
    name: cut(oneLine(name), 100) || id,
    noun: "space",
    chainId: Number(network),
    unit: { symbol: cut(oneLine(symbol), 20), decimals: DECIMALS },
    contracts: null,
    exactTimes: true,
  };
}

/** The least voting power that proposing takes. `null` where that goes by anything but the space's own strategies. */
export function leastToPropose({ validation: { name, params }, filters, strategies }: HubSpace): bigint | null {
  const least = name === "any" ? 0n : toUnits(params.minScore || filters.minScore);
  if (filters.onlyMembers || !["", "any", "basic"].includes(name)) return null;
  // For an older space, the hub fills in the space's own.
  const gist = (some: { name: string; params?: unknown }[]) =>
    hashOf(some.map((one) => [one.name, one.params ?? null]));
  return least === 0n || !params.strategies?.length || gist(params.strategies) === gist(strategies) ? least : null;
}

export function spaceProfileOf(space: HubSpace, addedMci: number): SpaceProfile {
  const { voting, flagged, hibernated } = space;
  return { voting, flagged, hibernated, addedMci, threshold: leastToPropose(space)?.toString() ?? null };
}
