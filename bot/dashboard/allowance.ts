import type { Context } from "../context.ts";
import { Busy } from "./refusals.ts";

const HOUR_MS = 3_600_000;

/** The RPC calls that all visitors together can cause in an hour. */
export const CALLS_PER_HOUR = 10_000;

/** About how many RPC calls each kind of work takes. */
const COSTS = { poll: 1, check: 10, proposal: 50 };

/** Charges for work that a visitor asked for, or throws `Busy`. */
export type Allowance = (work: keyof typeof COSTS) => void;

/** Caps what people with no Discord account can add to the operator's RPC bill, from however many addresses. */
export function createAllowance({ now }: Pick<Context, "now">): Allowance {
  let left = CALLS_PER_HOUR;
  let countedAt = now();

  return (work) => {
    const time = now();
    left = Math.min(CALLS_PER_HOUR, left + (Math.max(0, time - countedAt) * CALLS_PER_HOUR) / HOUR_MS);
    countedAt = time;
    if (left < COSTS[work]) {
      throw new Busy("Gavel is getting too many requests from the web. Try again in a minute, or do this in Discord.");
    }
    left -= COSTS[work];
  };
}
