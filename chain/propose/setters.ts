import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import type { Chain } from "../chain.ts";
import type { GovernorSetting } from "../dialects/dialect.ts";
import { dialectOf } from "../dialects/dialects.ts";
import { Reverted } from "../errors.ts";
import { simulate } from "../simulate/simulate.ts";

/** The function that changes a governor's setting in its dialect, and the bits that it takes. */
export function governorSetter(
  profile: GovernorProfile,
  setting: GovernorSetting,
): { signature: string; bits: number } | null {
  const setter = dialectOf(profile).traits.setters[setting];
  return setter ? { signature: `${setter.name}(uint${setter.bits})`, bits: setter.bits } : null;
}

/**
 * Whether a contract lacks the guarded function that an action calls. One that has it turns a stranger away with a
 * reason. Some nodes drop reasons, so silence counts only if the treasury would be refused too.
 */
export async function lacksSetter(chain: Chain, profile: GovernorProfile, action: Action): Promise<boolean> {
  try {
    await chain.call({ to: action.target, data: action.calldata });
    return false;
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    return error.data === "0x" && (await simulate(chain, profile, [action])).verdict === "fails";
  }
}
