import type { Budget } from "../chain.ts";
import { OverBudget } from "../errors.ts";
import { PURPOSES, type Purpose } from "../purpose.ts";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** The share of an hour's calls that watching the chain paces itself to, and how far it may run ahead of that. */
const LIVE_SHARE = 0.5;
const LIVE_BURST = 0.1;
/** Until it has run this long, watching the chain is taken to need all of its share. */
const RATE_KNOWN_MS = 5 * MINUTE_MS;
/** The share that each place in line leaves unused, for members who have yet to ask. */
const LEAVES = { second: 0.15, last: 0.25 };
/** Any server can add a governor with many statuses to read, which must not stop the chain being watched. */
const STATUS_LEAVES = 0.1;
/** So that no call has watching pause for more than a minute, unless its usual pace is slower still. */
const FEWEST_LEFT = 30;

export interface ChainBudget extends Budget {
  /** Counts one request, or throws `OverBudget`. */
  spend(purpose: Purpose): void;
  /** Counts one that has been sent already. */
  count(purpose: Purpose): void;
}

/** No sixty minutes get more than a 24th of `daily`, so no day gets more than all of it. */
export function createBudget(daily: number, uptime: () => number): ChainBudget {
  const hourly = Math.floor(daily / 24);
  const liveCallMs = HOUR_MS / (hourly * LIVE_SHARE);
  const began = uptime();
  let minutes: { minute: number; all: number; first: number }[] = [];
  let spent = 0;
  let elsewhere = 0;
  let liveRepaidAt = began;

  /** The present minute and the sixty before it, which cover any hour that ends now. */
  function lastHour(now: number) {
    const minute = Math.floor(now / MINUTE_MS);
    minutes = minutes.filter((each) => each.minute >= minute - 60);
    const present = minutes.find((each) => each.minute === minute) ?? { minute, all: 0, first: 0 };
    if (!minutes.includes(present)) minutes.push(present);
    const sum = (field: "all" | "first") => minutes.reduce((total, each) => total + each[field], 0);
    return { present, all: sum("all") + elsewhere, first: sum("first") };
  }

  /** What the first in line will still need at their present rate, until a whole hour of theirs has been counted. */
  function stillNeeded(first: number, now: number): number {
    const counted = Math.min(now - began, HOUR_MS);
    const most = hourly * (LIVE_SHARE + LIVE_BURST);
    return Math.max(0, (counted < RATE_KNOWN_MS ? most : Math.min((first * HOUR_MS) / counted, most)) - first);
  }

  function count(purpose: Purpose): void {
    const now = uptime();
    const { present, all } = lastHour(now);
    spent++;
    present.all++;
    if (PURPOSES[purpose] === "first") present.first++;
    if (purpose !== "live") return;
    // Where others have left little, it is spread over the hour and not used up at once.
    liveRepaidAt =
      Math.max(liveRepaidAt, now) + Math.max(liveCallMs, HOUR_MS / 2 / Math.max(hourly - all, FEWEST_LEFT));
  }

  return {
    count,
    hourly,
    liveCallMs,
    spent: () => spent,
    spentElsewhere(calls) {
      elsewhere = calls;
    },
    isLiveAhead: () => liveRepaidAt - uptime() > hourly * LIVE_BURST * liveCallMs,
    spend(purpose) {
      const now = uptime();
      const { all, first } = lastHour(now);
      const place = PURPOSES[purpose];
      const leaves = purpose === "status" ? STATUS_LEAVES : 0;
      const kept = place === "first" ? hourly * leaves : hourly * LEAVES[place] + stillNeeded(first, now);
      if (all + kept >= hourly) throw new OverBudget();
      count(purpose);
    },
  };
}
