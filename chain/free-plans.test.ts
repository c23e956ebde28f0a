import { expect, it } from "vitest";
import { addTraffic, FREE_PLANS, priceOf, shareOfAllowance } from "./free-plans.ts";

const { alchemy, infura } = FREE_PLANS;
const traffic = { calls: { eth_getLogs: 2, eth_blockNumber: 1, eth_getCode: 1 }, pushedLogs: 1, pushedBytes: 1000 };

it("prices each method, one with no known price, and what is pushed", () => {
  expect(priceOf(alchemy.tariff, traffic)).toBe(2 * 60 + 10 + 26 + 40);
  expect(priceOf(infura.tariff, traffic)).toBe(2 * 255 + 80 + 80 + 80);
});

it("holds a month against thirty days of a daily allowance", () => {
  const month = addTraffic([450_000, { calls: { eth_getLogs: 1 } }]);
  expect(shareOfAllowance(alchemy.tariff, month)).toBeCloseTo(0.9);
  expect(shareOfAllowance(infura.tariff, month)).toBeCloseTo(1.275);
});
