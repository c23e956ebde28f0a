import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Refusal } from "../refusal.ts";
import { parseAmount } from "./parse-amount.ts";

const DOLLARS = { decimals: 4, symbol: "USD" };
const ETHER = { decimals: 18, symbol: "ETH" };

describe("parseAmount", () => {
  it.each([
    ["0", 0n],
    [" 12 ", 12_0000n],
    [".5", 5000n],
    ["1,5", 1_5000n],
    ["0,125", 1250n],
    ["3.125", 3_1250n],
    ["1234.567", 1234_5670n],
    ["1.000,5", 1000_5000n],
    ["1,000.5", 1000_5000n],
    ["1,000,000", 1_000_000_0000n],
    ["1.000.000", 1_000_000_0000n],
    ["1\u202f000", 1000_0000n],
    ["1'000.25", 1000_2500n],
    ["1e3", 1000_0000n],
    ["2.5E-2", 250n],
    ["1.50000000", 1_5000n],
    ["7usd", 7_0000n],
  ])("reads %j", (typed, expected) => {
    expect(parseAmount(typed, DOLLARS)).toBe(expected);
  });

  it("suggests no fraction where only whole numbers will do", () => {
    expect(() => parseAmount("two", { decimals: 0 })).toThrow("Write it like 2 or 15.");
  });

  it("knows the units of ether", () => {
    expect(["0.5 eth", "0.5ether", "2 gwei", "7 WEI", "1e1 ETH"].map((typed) => parseAmount(typed, ETHER))).toEqual([
      5n * 10n ** 17n,
      5n * 10n ** 17n,
      2n * 10n ** 9n,
      7n,
      10n ** 19n,
    ]);
  });

  it.each([
    ["1,000", "Write 1000 or 1,"],
    ["1.000", "Write 1000 or 1,"],
    ["2.500", "Write 2500 or 2.5,"],
    ["1,234", "Write 1234 or 1.2340,"],
    ["1500,000", "Write 1500000 or 1500,"],
    ["1500.000", "Write 1500000 or 1500,"],
    ["1234,567", "Write 1234567 or 1234.5670,"],
    ["1.00001", "too many decimals"],
    ["1e-5", "too many decimals"],
    ["-1", "negative"],
    ["", "missing"],
    ["0.5 eth", "not an amount of USD, which is what this number counts. Give it in USD"],
    ["5k", "not an amount of USD"],
    ["0x10", "not an amount"],
    ["1,00,000", "not a number"],
    ["1 2", "not a number"],
    ["1.000.5", "not a number"],
    ["1e999", "larger than"],
    ["9".repeat(121), "not a number"],
  ])("refuses %j", (typed, cause) => {
    expect(() => parseAmount(typed, DOLLARS)).toThrow(cause);
  });

  it.each([
    ["1.234", "ambiguous"],
    ["1.23457E+11", "rounded by a spreadsheet"],
    ["123456789012345000", "rounded by a spreadsheet"],
  ])("doubts %s from a spreadsheet", (typed, cause) => {
    expect(() => parseAmount(typed, { ...DOLLARS, fromSpreadsheet: true })).toThrow(cause);
  });

  it("reads a spreadsheet's number in any locale rightly or not at all", async () => {
    const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");
    const amounts = fc.tuple(fc.nat(9999), fc.nat(8)).map(([digits, zeros]) => digits * 10 ** zeros);
    const property = fc.property(amounts, locales, fc.boolean(), (amount, locale, useGrouping) => {
      const written = (amount / 1e4).toLocaleString(locale, { maximumFractionDigits: 4, useGrouping });
      try {
        return parseAmount(written, { ...DOLLARS, fromSpreadsheet: true }) === BigInt(amount);
      } catch (error) {
        return error instanceof Refusal && (error.message.includes("ambiguous") || locale === "en-IN");
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
