import * as fc from "fast-check";
import { expect, test } from "vitest";
import { cut, cutAtWord } from "./cut.ts";

test.each([
  ["fits", 4, "fits"],
  ["too long", 5, "too…"],
  ["ab👩‍👩‍👧‍👦cd", 12, "ab…"],
  ["🇫🇷🇩🇪🇯🇵", 8, "🇫🇷…"],
  ["cafe\u0301s!", 5, "caf…"],
  ["ab", 1, "…"],
  ["ab", 0, ""],
])("cuts %s to %i units", (text, max, result) => {
  expect(cut(text, max)).toBe(result);
});

test("cuts between words, but inside one that fills the room", () => {
  expect(cutAtWord("Fund the grants, and more", 19)).toBe("Fund the grants…");
  expect(cutAtWord("A 0123456789abcdef", 10)).toBe("A 0123456…");
});

test("keeps to the limit and to whole characters", async () => {
  const graphemes = (text) => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
  const property = fc.property(fc.string({ unit: "grapheme", maxLength: 40 }), fc.nat(30), (text, max) => {
    const result = cut(text, max);
    const kept = graphemes(result === text ? text : result.slice(0, -1));
    expect(result.length).toBeLessThanOrEqual(max);
    expect(kept).toEqual(graphemes(text).slice(0, kept.length));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
