import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { choiceFromHub } from "../../bot/sources/snapshot/choices.ts";
import { toUnits } from "../../bot/sources/snapshot/space.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "../../test/support/corpus.ts";
import { everyTieBreak } from "../../test/support/every-tie-break.ts";
import { snapshotJs } from "../../test/support/snapshot-hub.ts";
import { totalOf } from "../ballots/ballot.ts";
import { countCasts } from "./count.ts";
import { sumOf } from "./fine.ts";

const SEEDED = { seed: 16, numRuns: 150 };
const WHOLE = 10n ** 18n;

const ballotOf = (type, size, seats) => ({
  type,
  options: Array.from({ length: size }, (_, at) => ({ id: `${at + 1}`, label: `${at + 1}` })),
  ...(seats && { seats }),
  poll: {},
});

/** From pairs of a choice and a weight. */
const count = (type, size, casts, seats) =>
  countCasts(
    ballotOf(type, size, seats),
    casts.map(([choice, weight]) => ({ choice, weight: BigInt(weight) })),
  );

const outcomeOf = ({ winners, tied }) => [winners.toSorted().join(), tied.toSorted().join()];

describe.skipIf(!corpus)(`on Snapshot's real ballots (${NEEDS_CORPUS})`, () => {
  const real = corpus
    ? [...readCorpus("snapshot/ballots.json"), ...readCorpus("snapshot/results.json")].filter(({ privacy }) => !privacy)
    : [];

  it("has a proposal of every type", () => {
    expect(new Set(real.map(({ type }) => type))).toEqual(
      new Set(["approval", "ranked-choice", "quadratic", "single-choice", "basic", "weighted"]),
    );
  });

  it.each(real)("scores $type $id as snapshot.js does", ({ type, choices, votes }) => {
    const size =
      choices?.length ??
      Math.max(
        ...votes.flatMap(({ choice }) => (typeof choice === "number" ? choice : Object.keys(choice).map(Number))),
      );
    const ballot = ballotOf(type === "basic" ? "single-choice" : type, size);
    const theirs = new (snapshotJs().utils.voting[type])(
      { choices: ballot.options },
      votes.map(({ choice, vp }) => ({ choice, balance: vp, scores: [vp] })),
      [{}],
    );
    const casts = theirs
      .getValidVotes()
      .map(({ choice, balance }) => ({ choice: choiceFromHub(ballot, choice), weight: toUnits(balance) }));
    const [expected, { scores, winners }] = [theirs.getScores(), countCasts(ballot, casts)];

    for (const [at, score] of expected.entries())
      expect(Math.abs(Number(scores[at + 1]) / 1e18 - score)).toBeLessThanOrEqual(score * 1e-12);
    expect(winners).toEqual([`${expected.indexOf(Math.max(...expected)) + 1}`]);
  });
});

describe("the transferable vote", () => {
  const roundsOf = ({ runoff }) => runoff.rounds.map(({ scores }) => Object.values(scores).map(Number));

  // Wikipedia, "Single transferable vote": 20 guests choose three of oranges, pears, chocolate, strawberries and sweets.
  it("reproduces the published election of food for a party", () => {
    const result = count(
      "ranked-choice",
      5,
      [
        ["1", 4],
        ["2,1", 2],
        ["3,4", 8],
        ["3,5", 4],
        ["4", 1],
        ["5", 1],
      ],
      3,
    );
    expect(result.runoff.quota).toBe(6n);
    expect(roundsOf(result)).toEqual([
      [4, 2, 12, 1, 1],
      [4, 2, 6, 5, 3],
      [6, 6, 5, 3],
    ]);
    expect(result.runoff.rounds).toMatchObject([
      { elected: ["3"], surplus: ["3"] },
      { elected: [], dropped: ["2"] },
      { elected: ["1", "4"] },
    ]);
    expect(outcomeOf(result)).toEqual(["1,3,4", ""]);
  });

  // Wikipedia, "Counting single transferable votes": 57 voters choose two of Andrea, Brad, Carter and Delilah.
  it("reproduces the published election in which a surplus overtakes the runner-up", () => {
    const result = count(
      "ranked-choice",
      4,
      [
        ["1,2,3,4", 16],
        ["1,3,2,4", 24],
        ["4,1,2,3", 17],
      ],
      2,
    );
    expect(result.runoff.quota).toBe(20n);
    expect(roundsOf(result)).toEqual([
      [40, 0, 0, 17],
      [20, 8, 12, 17],
      [20, 20, 17],
    ]);
    expect(result.winners).toEqual(["1", "3"]);
  });

  it("goes on through a tie that changes nothing", () => {
    const result = count("ranked-choice", 4, [
      ["1", 5],
      ["2", 4],
      ["3,2", 1],
      ["4,2", 1],
    ]);
    expect(outcomeOf(result)).toEqual(["2", ""]);
  });

  it("stops at a tie for last place that decides the winner", () => {
    const result = count("ranked-choice", 3, [
      ["1", 4],
      ["2,3", 3],
      ["3,2", 3],
    ]);
    expect(outcomeOf(result)).toEqual(["", "2,3"]);
    expect(result.runoff.rounds).toHaveLength(1);
  });

  it("sees a tie that thirds of a surplus make up", () => {
    // A surplus of 1 from three ballots reaches option 2 in thirds, by three ways.
    const casts = [
      ["1,2", 2],
      ["1,2,3", 2],
      ["1,2,4", 2],
      ["2", 2],
      ["3", 3],
      ["4", 2],
    ];
    expect(outcomeOf(count("ranked-choice", 4, casts, 2))).toEqual(["1", "2,3"]);
  });

  it("leaves a seat empty rather than elect someone whom nobody ranked", () => {
    expect(outcomeOf(count("ranked-choice", 5, [["2,4", 1]], 3))).toEqual(["2,4", ""]);
  });

  const loners = (count, next = (_at) => "") => Array.from({ length: count }, (_, at) => [`${at + 4}${next(at)}`, 1]);

  it.each([
    ["rank nobody else", 2, [9, 9, 0], loners(16), ["1,2", ""]],
    ["leave three leaders level", 2, [9, 9, 9], loners(20), ["", "1,2,3"]],
    ["make the last leader the winner", 1, [12, 11, 10], loners(20, (at) => (at < 9 ? ",3" : "")), ["3", ""]],
    ["make it the runner-up", 2, [12, 11, 10], loners(20, (at) => (at < 3 ? ",3" : "")), ["1,3", ""]],
    ["lift a leader to the quota", 2, [16, 15, 2], loners(20, (at) => `,${1 + (at % 2)},3`), ["1,2", ""]],
  ])("is not held up by many who are level in last place, and %s", (_, seats, leads, rest, outcome) => {
    const casts = [...leads.map((weight, at) => [`${at + 1}`, weight]), ...rest];
    expect(outcomeOf(count("ranked-choice", 25, casts, seats))).toEqual(outcome);
  });

  it("calls 25 options with a vote each a tie, without trying every order", () => {
    const casts = Array.from({ length: 25 }, (_, at) => [
      `${at + 1},${((at * 7) % 25) + 1}`.replace(/^(\d+),\1$/, "$1"),
      1,
    ]);
    expect(count("ranked-choice", 25, casts, 3)).toMatchObject({ winners: [], tied: { length: 25 } });
  });
});

describe("a count", () => {
  it.each([
    [
      "one wei in a septillion",
      "single-choice",
      [
        ["1", 10n ** 24n],
        ["2", 10n ** 24n + 1n],
      ],
      ["2", ""],
    ],
    [
      "thirds that make a whole",
      "weighted",
      [
        ["1:1,3:2", 1],
        ["1:2,3:1", 1],
        ["2:1", 1],
      ],
      ["", "1,2,3"],
    ],
    [
      "tenths that floats cannot hold",
      "weighted",
      [
        ["1:0.1,2:0.3", 4],
        ["1:1", 2],
      ],
      ["", "1,2"],
    ],
    [
      "a third of a wei",
      "weighted",
      [
        ["1:1,2:2", 1],
        ["1:1", 10n ** 24n],
        ["2:1", 10n ** 24n],
      ],
      ["2", ""],
    ],
    [
      "roots that are equal",
      "quadratic",
      [
        ["1:1", 8],
        ["2:1", 2],
        ["2:1", 2],
      ],
      ["", "1,2"],
    ],
    [
      "roots that a float takes for equal",
      "quadratic",
      [
        ["1:1", 10n ** 30n],
        ["2:1", 10n ** 30n + 1n],
      ],
      ["2", ""],
    ],
    ["no votes", "ranked-choice", [], ["", ""]],
  ])("is exact about %s", (_, type, casts, outcome) => {
    expect(outcomeOf(count(type, 3, casts))).toEqual(outcome);
  });

  it.each([
    [
      "that decides a seat",
      [
        ["1,2,3", 2],
        ["1", 1],
      ],
      ["1", "2,3"],
    ],
    [
      "within the seats",
      [
        ["1,2", 2],
        ["3", 1],
      ],
      ["1,2", ""],
    ],
    [
      "below the seats",
      [
        ["1,2", 2],
        ["1,3,4", 1],
      ],
      ["1,2", ""],
    ],
    ["at nothing", [["1", 1]], ["1", ""]],
  ])("of approvals tells of a tie %s only if it matters", (_, casts, outcome) => {
    expect(outcomeOf(count("approval", 4, casts, 2))).toEqual(outcome);
  });

  const IDS = ["1", "2", "3", "4", "5", "6"];
  const some = fc.shuffledSubarray(IDS, { minLength: 1 });
  const shares = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 6, maxLength: 6 });
  const weights = fc.tuple(some, shares).map(([ids, parts]) =>
    ids
      .toSorted()
      .map((id, at) => `${id}:${parts[at]}`)
      .join(),
  );
  const CHOICES = {
    "single-choice": fc.constantFrom(...IDS),
    approval: some.map((ids) => ids.toSorted().join()),
    "ranked-choice": some.map((ids) => ids.join()),
    weighted: weights,
    quadratic: weights,
  };
  // Small weights make ties, and large ones lose digits in a float.
  const weight = fc.oneof(fc.bigInt({ min: 1n, max: 3n }), fc.bigInt({ min: 1n, max: 10n ** 30n }));
  const castsOf = (type, worth = weight) =>
    fc.array(fc.record({ choice: CHOICES[type], weight: worth }), { maxLength: 14 });
  const seats = fc.integer({ min: 1, max: 5 });

  it.each(Object.keys(CHOICES))("of %s does not depend on the order of votes", async (type) => {
    const both = castsOf(type).chain((casts) =>
      fc.tuple(fc.constant(casts), fc.shuffledSubarray(casts, { minLength: casts.length })),
    );
    const holds = ([casts, shuffled], seats) => {
      expect(countCasts(ballotOf(type, 6, seats), shuffled)).toEqual(countCasts(ballotOf(type, 6, seats), casts));
    };
    await fc.assert(fc.property(both, seats, holds), SEEDED);
  });

  it.each(Object.keys(CHOICES))("of %s conserves weight, in every round", async (type) => {
    const holds = (casts, seats) => {
      const { scores, runoff } = countCasts(ballotOf(type, 6, seats), casts, { scale: WHOLE });
      const cast =
        sumOf(casts.map(({ choice, weight }) => weight * BigInt(type === "approval" ? choice.split(",").length : 1))) *
        WHOLE;
      for (const { scores: round, exhausted = 0n } of runoff?.rounds ?? [{ scores }]) {
        // Each of seven figures is rounded by up to half of its last digit.
        expect(Math.abs(Number(totalOf(round) + exhausted - cast))).toBeLessThanOrEqual(3);
      }
    };
    await fc.assert(fc.property(castsOf(type), seats, holds), SEEDED);
  });

  it("of rankings elects those who win however ties are broken, and calls the rest who might tied", async () => {
    const short = fc.shuffledSubarray(IDS, { minLength: 1, maxLength: 4 }).map((ids) => ids.join());
    const cast = fc.record({ choice: short, weight: fc.constantFrom(1n, 1n, 1n, 2n, 5n) });
    const holds = (casts, seats) => {
      expect(outcomeOf(countCasts(ballotOf("ranked-choice", 6, seats), casts))).toEqual(
        outcomeOf(everyTieBreak(seats, casts)),
      );
    };
    await fc.assert(fc.property(fc.array(cast, { maxLength: 12 }), seats, holds), { ...SEEDED, numRuns: 2000 });
  });

  it("of rankings gives no option an edge for its place in the list, and fills no more seats than there are", async () => {
    const holds = (casts, seats) => {
      const ballot = ballotOf("ranked-choice", 6, seats);
      const result = countCasts(ballot, casts);
      expect(outcomeOf(countCasts({ ...ballot, options: ballot.options.toReversed() }, casts))).toEqual(
        outcomeOf(result),
      );
      const ranked = new Set(casts.flatMap(({ choice }) => choice.split(","))).size;
      if (result.tied.length === 0) expect(result.winners).toHaveLength(Math.min(seats, ranked));
      else
        expect([result.winners.length < seats, result.winners.length + result.tied.length > seats]).toEqual([
          true,
          true,
        ]);
    };
    await fc.assert(fc.property(castsOf("ranked-choice", fc.bigInt({ min: 1n, max: 3n })), seats, holds), {
      ...SEEDED,
      numRuns: 600,
    });
  });
});
