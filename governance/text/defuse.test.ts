import * as fc from "fast-check";
import { expect, test } from "vitest";
import { oneLine } from "./cut.ts";
import { defuse, unlinked } from "./defuse.ts";

test.each([
  "Send 1.5 ETH - phase 2 (final)",
  "[EP 6.27] [Executable] Update #7",
  "#7: 5 < 6 > 4 at 10:30:00, ask ann@example.org",
  "1.5% for José 🎉 👩‍💻",
  "See https://forum.example/t/a_b_c~d?x=1&y=(2)#top.",
])("leaves %s as it is", (text) => {
  expect(defuse(text, 256)).toBe(text);
});

test.each([
  ["@everyone @here", "@\u200beveryone @\u200bhere"],
  ["@every\u202eone", "@\u200beveryone"],
  ["<@&123> <t:1:R> </vote:1>", "<\u200b@&123> <\u200bt:1:R> <\u200b/vote:1>"],
  ["[Vote](https://evil.example)", "\\[Vote\\](https://evil.example)"],
  ["# Big\n> quote", "\\# Big > quote"],
  ["-# small", "\\-# small"],
  [">>> all", "\\>>> all"],
  ["1. first", "1\\. first"],
  ["||a|| `b` **c** :tada:", "\\|\\|a\\|\\| \\`b\\` \\*\\*c\\*\\* \\:tada:"],
  ["https://a.example/@everyone/**b", "https://a.example/%40everyone/%2A%2Ab"],
])("shows %j literally", (text, result) => {
  expect(defuse(text, 256)).toBe(result);
});

test("counts its escapes, and never ends in half of one", () => {
  expect(defuse("*".repeat(100), 6)).toBe("\\*\\*…");
});

const WORDS = ["@", "everyone", "here", "<", "<@1>", "<t:1>", "[a]", "](", "1. ", "-# ", "```", "👩‍💻", "\ud83d"];
const SIGNS = [..."\\*_~|`[]()<>#-+:. \n\r\u200b\u202e\u2028a1"];
const textOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: "max" });

test("no text breaks a limit, pings, or forms a link or a block", async () => {
  const property = fc.property(textOf([...WORDS, ...SIGNS, "https://a.example/"]), fc.nat(80), (text, max) => {
    const result = defuse(text, max);
    expect(result.length).toBeLessThanOrEqual(max);
    expect(result.isWellFormed()).toBe(true);
    expect(result).not.toMatch(/@everyone|@here|<[^ \u200b]|[\n\r\u2028\u202e]|^(?:>|-# |#+ |[-+*] |\d+\. )/);
    expect(result.replace(/\\./g, "x")).not.toMatch(/[\\*|`]|\[[^[\]]*\]\(/);
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a reader sees just what was written", async () => {
  const property = fc.property(textOf([...WORDS, ...SIGNS]), (text) => {
    const result = defuse(text, 4096);
    expect(result.replace(/\\./g, "")).not.toMatch(/[_~]/);
    expect(result.replace(/\\(.)|\u200b/g, "$1")).toBe(oneLine(text));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["Confirm at https://evil.example/s/abc", "Confirm at `https://evil.example/s/abc`"],
  ["See discord.gg/x, then *pay* 1.5 ETH.", "See `discord.gg/x`, then \\*pay\\* 1.5 ETH."],
  ["a`**https://evil.example", "`a'∗∗https://evil.example`"],
])("unlinks %j", (text, result) => {
  expect(unlinked(text, 256)).toBe(result);
});

test("no unlinked text breaks a limit, pings, or has anything like a link outside a code span", async () => {
  const pieces = [...WORDS, ...SIGNS, "https://a.example/", "://", "discord.gg/a"];
  const property = fc.property(textOf(pieces), fc.nat(80), (text, max) => {
    const result = unlinked(text, max);
    expect(result.length).toBeLessThanOrEqual(max);
    expect(result).not.toMatch(/@everyone|@here|<[^ \u200b]|\n/);
    expect(result.replace(/\\.|`[^`*]+`/g, " ")).not.toMatch(/:\/\/|\.\p{L}|[\\*_~|`]/u);
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});
