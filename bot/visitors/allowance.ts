import { Busy } from "../../governance/refusal.ts";
import type { IntentKind, Link } from "../links/intent.ts";
import type { Context } from "../runtime/context.ts";
import { createShares, currentVisitor } from "./shares.ts";

const HOUR_MS = 3_600_000;

/** The RPC calls that all visitors together can cause in an hour. */
const CALLS_PER_HOUR = 10_000;
/** The most that one address can have caused lately. */
const LARGEST_SHARE = CALLS_PER_HOUR / 4;

/** A page that waits for days polls 240 times an hour, so this serves two, and hundreds of checks besides. */
const PER_LINK = { atOnce: 3000, perHour: 600 };
const VISITORS = { atOnce: CALLS_PER_HOUR, perHour: CALLS_PER_HOUR };

/** About how many RPC calls each kind of work takes. */
const COSTS = { poll: 1, check: 10, proposal: 50 };

/** Charges for work, or throws `Busy`. A member's link pays for its own, and all other work is the visitors'. */
export type Allowance = (work: keyof typeof COSTS, link?: Pick<Link<IntentKind>, "id" | "member">) => void;

/** Caps what the web can add to the operator's RPC bill, from however many addresses, and what one can take of that. */
export function createAllowance({ uptime }: Pick<Context, "uptime">): Allowance {
  /** When each allowance is whole again, with the longest unused first. */
  const wholeAt = new Map<string, number>();
  const shares = createShares();

  return (work, link) => {
    const time = uptime();
    for (const [payer, at] of wholeAt) {
      if (at > time) break;
      wholeAt.delete(payer);
    }
    const [payer, { atOnce, perHour }] = link?.member ? [link.id, PER_LINK] : ["visitors", VISITORS];
    const callMs = HOUR_MS / perHour;
    const owedMs = Math.max((wholeAt.get(payer) ?? 0) - time, 0) + COSTS[work] * callMs;
    if (owedMs > atOnce * callMs) {
      throw new Busy(
        link?.member
          ? "This link has been used too often. Try again in a minute, or get a new one in Discord."
          : "Gavel is getting too many requests from the web. Try again in a minute, or do this in Discord.",
      );
    }
    if (!link?.member) {
      const visitor = currentVisitor();
      const used = shares.usedBy(visitor, time);
      // Nobody gets more than they leave, so a few addresses together still leave something for a newcomer.
      if (used + COSTS[work] > LARGEST_SHARE || used > atOnce - owedMs / callMs) {
        throw new Busy("Too many requests came from your network. Try again in a few minutes, or do this in Discord.");
      }
      shares.add(visitor, COSTS[work], time);
    }
    wholeAt.delete(payer);
    wholeAt.set(payer, time + owedMs);
  };
}
