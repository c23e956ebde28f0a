import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { Refusal } from "../../governance/refusal.ts";
import { agora1, optimism } from "./agora1.ts";
import { agora2 } from "./agora2.ts";
import { alpha } from "./alpha.ts";
import { arbitrum } from "./arbitrum.ts";
import { bravo } from "./bravo.ts";
import { builder } from "./builder.ts";
import { compoundListed, compoundOz5 } from "./compound-oz5.ts";
import type { Dialect } from "./dialect.ts";
import { nouns } from "./nouns.ts";
import { oz4 } from "./oz4.ts";
import { oz5 } from "./oz5.ts";

/**
 * By the names that are stored, in the order in which they are tried. A fork comes before its parent, and OpenZeppelin
 * before Bravo, which some of its governors mimic.
 */
export const DIALECTS: Record<string, Dialect> = {
  compoundListed,
  compoundOz5,
  agora2,
  oz5,
  optimism,
  agora1,
  arbitrum,
  oz4,
  builder,
  nouns,
  alpha,
  bravo,
};

/** For a moderator whose contract is none of these. */
export const KNOWN_GOVERNORS = "OpenZeppelin 4 or 5, Compound Bravo or Alpha, Nouns, Nouns Builder or Agora";

export function dialectOf({ dialect }: Pick<GovernorProfile, "dialect">): Dialect {
  const known = DIALECTS[dialect];
  if (known) return known;
  throw new Refusal("This version of Gavel cannot follow that governor. Ask whoever runs it to upgrade.");
}
