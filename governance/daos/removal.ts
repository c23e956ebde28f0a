import type { Address } from "../hex.ts";
import type { FeedSettings } from "../posts/feed-settings.ts";
import type { DaoThreshold, VotingThreshold } from "./role-rule.ts";

export const REMOVAL_DAYS = 30;

/** All that a server had set for a DAO that it stopped following. */
export interface Removal {
  /** What finds the DAO again. */
  wanted: { typed: string; chain: string | null; fromBlock: number | null; source: string };
  settings: FeedSettings;
  mutes: Address[];
  tokens: { address: Address; shown: boolean }[];
  accounts: { address: Address; shown: boolean }[];
  rules: { roleId: string; measure: (DaoThreshold | VotingThreshold)["measure"]; minimum: bigint; among: number }[];
  /** The ids of the two DAOs, if it was one of a pair. */
  pair: { check: number; binding: number } | null;
}
