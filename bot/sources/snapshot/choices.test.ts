import * as fc from "fast-check";
import { expect, it } from "vitest";
import { choiceWords, readChoice, whyNotChoose } from "../../../governance/ballots/ballot.ts";
import { snapshotJs } from "../../../test/support/snapshot-hub.ts";
import { choiceFromHub, choiceToSign } from "./choices.ts";
import { toUnits } from "./space.ts";

const LABELS = ["Oak", "Ash, white", "Elm", "2"];
const ballotOf = (type) => ({
  type,
  options: LABELS.map((label, at) => ({ id: `${at + 1}`, label })),
  quorumCounts: null,
  takesReason: true,
});

it.each([
  ["approval", "1, 3", [1, 3], "Oak, Elm"],
  ["approval", " ELM , oak ", [1, 3], "Oak, Elm"],
  ["approval", "3 1", [1, 3], "Oak, Elm"],
  ["approval", "Ash, white", [2], "Ash, white"],
  ["approval", "ash, white; １", [1, 2], "Oak, Ash, white"],
  ["ranked-choice", "3,1,#2,4", [3, 1, 2, 4], "(1) Elm, (2) Oak, (3) Ash, white, (4) 2"],
  ["copeland", "4 > 3 > #2 > 1", [4, 3, 2, 1], "(1) 2, (2) Elm, (3) Ash, white, (4) Oak"],
  ["weighted", "1:2, 3:1", '{"1":2,"3":1}', "66.6% Oak, 33.3% Elm"],
  ["weighted", "elm = 25%; Ash, white: 75 %", '{"2":75,"3":25}', "75% Ash, white, 25% Elm"],
  ["weighted", "1:0.5,3:0", '{"1":0.5}', "100% Oak"],
  ["quadratic", "elm", '{"3":1}', "100% Elm"],
])("reads a %s vote typed as %j", (type, typed, signed, words) => {
  const ballot = ballotOf(type);
  const choice = readChoice(ballot, typed);
  expect([choiceToSign(ballot, choice).value, choiceWords(ballot, choice)]).toEqual([signed, words]);
});

it.each([
  ["approval", "1, 1", "comes twice"],
  ["approval", "1, 9", '"9" is not one of the options'],
  ["approval", ",", "options that you approve"],
  ["approval", "1, 2", "more than one option"],
  ["ranked-choice", "3, 1", "Rank all 4 options"],
  ["weighted", "1:1,5", "a weight"],
  ["weighted", "1:1,000, 3:1", "a weight"],
  ["weighted", "1:-1", "a weight"],
  ["weighted", "1:0", "a weight"],
  ["weighted", "1:1e9", "a weight"],
  ["weighted", "1, 3", "a weight"],
  ["weighted", "1:1, oak:2", "comes twice"],
])("guesses at no %s vote typed as %j", (type, typed, words) => {
  expect(() => readChoice(ballotOf(type), typed)).toThrow(words);
});

it("takes as valid just what snapshot.js does, and signs it as it came", async () => {
  const place = fc.integer({ min: 0, max: 5 });
  const lists = fc.oneof(
    fc.array(place, { minLength: 1, maxLength: 5 }),
    fc.shuffledSubarray([1, 2, 3, 4], { minLength: 3 }),
  );
  const weights = fc.dictionary(place.map(String), fc.constantFrom(-1, 0, 1, 2.5, 1e-9, 1e30), {
    noNullPrototype: true,
  });
  for (const [type, given] of Object.entries({
    "single-choice": place,
    approval: lists,
    "ranked-choice": lists,
    copeland: lists,
    weighted: weights,
    quadratic: weights,
  })) {
    const ballot = ballotOf(type);
    const property = fc.property(given, (choice) => {
      const stored = choiceFromHub(ballot, choice);
      const isValid = snapshotJs().utils.voting[type].isValidChoice(choice, LABELS);
      expect(whyNotChoose(ballot, stored) === null).toBe(isValid);
      if (!isValid) return;
      const { value } = choiceToSign(ballot, stored);
      expect(choiceFromHub(ballot, typeof value === "string" ? JSON.parse(value) : value)).toBe(stored);
    });
    await fc.assert(property, { seed: 15, numRuns: 200 });
  }
});

it.each([
  [0.1, 10n ** 17n],
  [50917402.78517981, 5091740278517981n * 10n ** 10n],
  [1e21, 10n ** 39n],
  [1.5e-7, 15n * 10n ** 10n],
  [1e-30, 1n],
  [0, 0n],
])("keeps the digits of %d", (amount, units) => expect(toUnits(amount)).toBe(units));
