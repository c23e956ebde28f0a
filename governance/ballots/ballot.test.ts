import { expect, it } from "vitest";
import { countVote, readChoice, whyNotChoose } from "./ballot.ts";
import { basicOptions } from "./basic.ts";

const basic = { type: "basic", options: basicOptions() };
const single = (...labels) => ({
  type: "single-choice",
  options: labels.map((label, at) => ({ id: `o${at + 1}`, label })),
});

it.each([
  ["for", "for"],
  [" AGAINST ", "against"],
  ["3", "abstain"],
  ["1", "for"],
  ["#2", "against"],
])("reads %j on a basic ballot as %s", (typed, choice) => {
  expect(readChoice(basic, typed)).toBe(choice);
});

it.each(["0", "4", "", "fo", "for against"])("refuses %j on a basic ballot", (typed) => {
  expect(() => readChoice(basic, typed)).toThrow("Choose for, against or abstain.");
});

it("says that Abstain is not offered, where it is not", () => {
  const alpha = { type: "basic", options: basicOptions(["for", "against"]) };
  expect(whyNotChoose(alpha, readChoice(alpha, "abstain"))).toContain("has no Abstain");
});

it("never guesses between a label and a place, or between two labels that are alike", () => {
  const seats = single("2", "3", "Yes", "yes ");
  expect(() => readChoice(seats, "2")).toThrow("#1 or #2");
  expect(() => readChoice(seats, "YES")).toThrow("#3 or #4");
  expect(["#1", "#2", "4"].map((typed) => readChoice(seats, typed))).toEqual(["o1", "o2", "o4"]);
  expect(readChoice(single("2025", "2026"), "2026")).toBe("o2");
  expect(readChoice(single("#2", "Other"), "#2")).toBe("o2");
});

it("counts a whole vote, a split one, and none that it cannot name", () => {
  const count = (choice, split = null) => countVote(basic, { choice, weight: 5n, split });
  expect(count("against")).toEqual({ against: 5n });
  expect(count("split", { for: 1n, against: 1n, abstain: 2n })).toEqual({ for: 1n, against: 1n, abstain: 2n });
  expect(count("other")).toEqual({});
});
