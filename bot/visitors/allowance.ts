import type { Member } from "../../governance/daos/dao.ts";
import { Busy } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import { currentVisitor } from "../runtime/visitor.ts";
import { createShares } from "./shares.ts";

const HOUR_MS = 3_600_000;

/** The RPC calls that all visitors together can cause in an hour. */
const CALLS_PER_HOUR = 10_000;
/** The most that one address can have caused lately. */
const LARGEST_SHARE = CALLS_PER_HOUR / 4;

/** A page that waits for days polls 240 times an hour, so this serves two, and hundreds of checks besides. */
const PER_LINK = { atOnce: 3000, perHour: 600 };

/** About how many RPC calls each kind of work takes. */
const COSTS = { poll: 1, check: 10, review: 15, proposal: 50 };

/** Charges for work, or throws `Busy`. A member's link pays for its own, and all other work is the visitors'. */
export type Allowance = (work: keyof typeof COSTS, link?: { id: string; member: Member | null }) => void;

/** Caps what the web can add to the operator's RPC bill, from however many addresses, and what one can take of that. */
export function createAllowance({ uptime }: Pick<Context, "uptime">): Allowance {
  const links = createRateLimit<string>(uptime, PER_LINK.atOnce, HOUR_MS / PER_LINK.perHour);
  const visitors = createRateLimit<"all">(uptime, CALLS_PER_HOUR, HOUR_MS / CALLS_PER_HOUR);
  const shares = createShares();

  return (work, link) => {
    const cost = COSTS[work];
    if (link?.member) {
      if (links.take(link.id, cost)) return;
      throw new Busy("This link has been used too often. Try again in a minute, or get a new one in Discord.");
    }
    const leaves = visitors.left("all") - cost;
    if (leaves < 0) {
      throw new Busy("Gavel is getting too many requests from the web. Try again in a minute.");
    }
    const visitor = currentVisitor();
    const used = shares.usedBy(visitor, uptime());
    // Nobody gets more than they leave, so a few addresses together still leave something for a newcomer.
    if (used + cost > LARGEST_SHARE || used > leaves) {
      throw new Busy("Too many requests came from your network. Try again in a few minutes.");
    }
    shares.add(visitor, cost, uptime());
    visitors.charge("all", cost);
  };
}
