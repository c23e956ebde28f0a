import { expect, it } from "vitest";
import { callsIn, FREE_PLANS, shareOfAllowance } from "../../../../chain/free-plans.ts";
import { expectedCalls, GOAL, type Setup, slowestCardMs } from "./expected-calls.ts";

const BASE: Setup = { chainId: 8453, way: "filter", widestRange: 10 };

it.each([1, 8453, 42161])("keeps the default pace within the goal on chain %i", (chainId) => {
  for (const { widestRange, tariff } of [FREE_PLANS.alchemy, FREE_PLANS.infura]) {
    for (const way of ["subscription", "filter"] as const) {
      const setup = { chainId, way, widestRange };
      expect(shareOfAllowance(tariff, expectedCalls(setup, "busy"))).toBeLessThan(GOAL.share);
      expect(slowestCardMs(setup)).toBeLessThan(GOAL.cardMs);
    }
  }
});

it("follows POLL_INTERVAL_MS", () => {
  expect(expectedCalls({ ...BASE, pollMs: 60_000 }, "idle").calls.eth_getFilterChanges).toBe(30 * 24 * 60);
});

it("never expects more than RPC_DAILY_CALLS allows, and is not changed by a cap that is ample", () => {
  expect(callsIn(expectedCalls({ ...BASE, dailyCalls: 1000 }, "busy"))).toBeCloseTo(30_000);
  expect(expectedCalls({ ...BASE, dailyCalls: 1_000_000 }, "busy")).toEqual(expectedCalls(BASE, "busy"));
});

it("expects a read of every block where only ranges are offered", () => {
  const blocksInAMonth = 345_600 * 30;
  const { calls } = expectedCalls({ chainId: 42161, way: "ranges", widestRange: 10 }, "idle");
  expect(calls.eth_getLogs).toBeGreaterThan(blocksInAMonth / 10);
});
