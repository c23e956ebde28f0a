/** Plans change. This is when they were last read, partly at second hand. */
export const PLANS_AS_OF = "December 2026";

export const MONTH_MS = 30 * 86_400_000;
const DAYS = { day: 1, month: 30 };

/** What a provider charges for: calls by method, and what subscriptions deliver. */
export interface Traffic {
  calls: Record<string, number>;
  pushedLogs: number;
  pushedBytes: number;
}

export interface Tariff {
  allowance: number;
  unit: string;
  per: keyof typeof DAYS;
  /** As the provider gives them. */
  prices: Record<string, number>;
  /** No source gives a price for these, so it is our guess. */
  assumed: { otherCall?: number; pushedLog?: number };
}

export interface FreePlan {
  name: string;
  /** The most blocks that one `eth_getLogs` may span. */
  widestRange: number;
  /** `null` where no allowance is known. */
  tariff: Tariff | null;
}

export const FREE_PLANS = {
  alchemy: {
    name: "Alchemy",
    widestRange: 10,
    tariff: {
      allowance: 30_000_000,
      unit: "units",
      per: "month",
      prices: {
        eth_blockNumber: 10,
        eth_getBlockByNumber: 20,
        eth_call: 26,
        eth_getLogs: 60,
        eth_newFilter: 20,
        eth_getFilterChanges: 20,
        eth_simulateV1: 40,
        pushedByte: 0.04,
      },
      // As much as `eth_call`.
      assumed: { otherCall: 26 },
    },
  },
  infura: {
    name: "Infura",
    widestRange: Number.POSITIVE_INFINITY,
    tariff: {
      allowance: 3_000_000,
      unit: "credits",
      per: "day",
      prices: { eth_getLogs: 255 },
      // "Most" other methods cost this, and which do not is not said.
      assumed: { otherCall: 80, pushedLog: 80 },
    },
  },
  quickNode: { name: "QuickNode", widestRange: 5, tariff: null },
  // It takes 50,000 blocks, but refuses logs that are older than about this many.
  publicNode: { name: "PublicNode", widestRange: 100, tariff: null },
} satisfies Record<string, FreePlan>;

export const callsIn = ({ calls }: Traffic) => Object.values(calls).reduce((sum, count) => sum + count, 0);

/** The sum of each part's traffic, that many times over. */
export function addTraffic(...parts: [times: number, traffic: Partial<Traffic>][]): Traffic {
  const sum: Traffic = { calls: {}, pushedLogs: 0, pushedBytes: 0 };
  for (const [times, { calls = {}, pushedLogs = 0, pushedBytes = 0 }] of parts) {
    for (const [method, count] of Object.entries(calls)) sum.calls[method] = (sum.calls[method] ?? 0) + times * count;
    sum.pushedLogs += times * pushedLogs;
    sum.pushedBytes += times * pushedBytes;
  }
  return sum;
}

/** In the plan's own unit. */
export function priceOf({ prices, assumed }: Tariff, { calls, pushedLogs, pushedBytes }: Traffic): number {
  const pushed = pushedBytes * (prices.pushedByte ?? 0) + pushedLogs * (assumed.pushedLog ?? 0);
  const each = (method: string) => prices[method] ?? assumed.otherCall ?? 0;
  return Object.entries(calls).reduce((sum, [method, count]) => sum + count * each(method), pushed);
}

/** The part of the allowance that a month's traffic takes, if it is spread evenly over the days. */
export function shareOfAllowance(tariff: Tariff, month: Traffic): number {
  return (priceOf(tariff, month) * DAYS[tariff.per]) / DAYS.month / tariff.allowance;
}
