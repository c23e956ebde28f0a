import * as fc from "fast-check";
import { expect, test } from "vitest";
import { formatAmount, formatDuration, formatPercent, formatRounded } from "./format.ts";

const ETH = 10n ** 18n;

test.each([
  [0n, 18, "0"],
  [1234n * ETH + 1n, 18, "1,234.000000000000000001"],
  [1_500_000n, 6, "1.5"],
  [1000n, 0, "1,000"],
])("shows %s with %i decimals as %s", (value, decimals, shown) => {
  expect(formatAmount(value, decimals)).toBe(shown);
});

test("loses no digit of any amount", async () => {
  const amounts = fc.bigInt(0n, 2n ** 256n - 1n);
  const keepsAll = fc.property(amounts, fc.integer({ min: 0, max: 36 }), (value, decimals) => {
    const [whole, fraction = ""] = formatAmount(value, decimals).replaceAll(",", "").split(".");
    expect(BigInt(whole + fraction.padEnd(decimals, "0"))).toBe(value);
  });
  await fc.assert(keepsAll, { seed: 1 });
});

test.each([
  [1n, "<0.0001"],
  [ETH - 1n, "0.9999"],
  [1999n * ETH + ETH / 2n, "1,999"],
  [0n, "0"],
])("rounds %s wei down to %s, and never to nothing", (value, shown) => {
  expect(formatRounded(value, 18)).toBe(shown);
});

test.each([
  [0n, 0n, "0%"],
  [1n, 1_000_000n, "<0.1%"],
  [999_999n, 1_000_000n, "99.9%"],
  [7n, 7n, "100%"],
])("shows %s of %s as %s", (part, whole, shown) => {
  expect(formatPercent(part, whole)).toBe(shown);
});

test("names a duration exactly, or by its largest units", () => {
  expect([0, 1, 5400, 259_200].map((seconds) => formatDuration(seconds))).toEqual([
    "0 seconds",
    "1 second",
    "1 hour 30 minutes",
    "3 days",
  ]);
  expect(formatDuration(90_061, 2)).toBe("1 day 1 hour");
});
