import type { Stores } from "../../../../db/stores.ts";

const SETTING = "snapshot_place";

/** How far the hub has been followed. One place serves all spaces. */
export interface HubPlace {
  /** The last message of its log that has been taken in. */
  mci: number;
  /** The hub's time then, in Unix seconds. */
  time: number;
  /** This machine's time then, in milliseconds. */
  heardAt: number;
}

export async function readPlace({ settings }: Stores): Promise<HubPlace | null> {
  return JSON.parse((await settings.get(SETTING)) ?? "null");
}

export const savePlace = ({ settings }: Stores, place: HubPlace) => settings.set(SETTING, JSON.stringify(place));
