import { expect, it } from "vitest";
import { isPassing, refusalWords } from "./refusals.ts";

/** All that the sequencer can say to a vote, a proposal or a deletion. */
const REFUSALS = `unauthorized; wrong envelope format; too large message; wrong timestamp; wrong domain; wrong types;
  Invalid space id; unknown space; wrong alias; signature validation failed; too large metadata; wrong vote format;
  unknown proposal; not in voting window; reason not allowed with shutter; invalid choice; failed vote validation;
  no voting power; already voted at later time; already voted same time with lower index;
  invalid space settings: space hibernated; invalid space settings: other; space is using a non-premium network;
  wrong proposal format; proposal end date must be in the future; wrong choices for basic type voting;
  invalid voting delay; invalid voting period; invalid voting type; not allowed to set privacy; invalid proposal content;
  only space authors can propose; validation failed; invalid snapshot block; proposal limit reached;
  active proposal limit reached for author; proposal body length can not exceed 10000 characters;
  number of choices can not exceed 20; not authorized to archive proposal`.split(/;\s+/);

it("has words of its own for each refusal", () => {
  expect(REFUSALS.filter((text) => isPassing(text) || refusalWords(text).includes("and said"))).toEqual([]);
  expect(refusalWords("number of choices can not exceed 20")).toContain("20 choices");
});

it("quotes one that it does not know", () => {
  expect(refusalWords("a new\nrule")).toContain('and said: "a new rule"');
});

it.each([
  "failed to check voting power",
  "failed to check vote validation",
  "failed to check validation",
  "failed to check proposals limit",
  "unable to fetch block",
  "pinning failed",
])("tries again after %s", (text) => expect(isPassing(text)).toBe(true));
