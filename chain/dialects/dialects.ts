import type { DialectName, GovernorProfile } from "../../governance/governor/profile.ts";
import { alpha } from "./alpha.ts";
import { bravo } from "./bravo.ts";
import type { Dialect } from "./dialect.ts";
import { oz4 } from "./oz4.ts";
import { oz5 } from "./oz5.ts";

/** In the order in which they are tried. OpenZeppelin goes first, because some of its governors also mimic Bravo. */
export const DIALECTS: Record<DialectName, Dialect> = { oz5, oz4, alpha, bravo };

/** For a moderator whose contract is none of these. */
export const KNOWN_GOVERNORS = "OpenZeppelin 4 or 5, Compound Bravo or Alpha";

export function dialectOf({ dialect }: Pick<GovernorProfile, "dialect">): Dialect {
  return DIALECTS[dialect];
}
