import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatDuration } from "../text/format.ts";
import { parseDuration } from "./parse-duration.ts";

describe("parseDuration", () => {
  it.each([
    ["0", 0],
    ["7 days", 604_800],
    [" 1 Week ", 604_800],
    ["a week", 604_800],
    ["Two days and an hour", 176_400],
    ["1.5h", 5400],
    ["1,5 hours", 5400],
    ["1h30m", 5400],
    ["1 day, 2 hours and 3 secs", 93_603],
  ])("reads %j", (typed, seconds) => {
    expect(parseDuration(typed)).toBe(seconds);
  });

  it.each([
    ["3600", "has no unit"],
    ["1 month", "is not in seconds"],
    ["100 blocks", "is not in seconds"],
    ["1,000 seconds", "is not a duration"],
    ["1 day 5", "is not a duration"],
    ["half a day", "is not a duration"],
    ["a day and a half", "is not in seconds"],
    ["-1 day", "is not a duration"],
    ["", "is not a duration"],
    ["0.5 s", "whole number of seconds"],
    ["99999 weeks", "longer than"],
  ])("refuses %j", (typed, cause) => {
    expect(() => parseDuration(typed)).toThrow(cause);
  });

  it("reads back a duration as Gavel shows it", async () => {
    const property = fc.property(fc.nat(999 * 86_400), (seconds) => parseDuration(formatDuration(seconds)) === seconds);
    await fc.assert(property, { seed: 1 });
  });
});
