import { describe, expect, it } from "vitest";
import { sampleProposal } from "../../test/support/sample-proposal.ts";
import { unsupportedBallot } from "../ballots/unsupported.ts";
import { couldPass, foldingOf } from "./flood.ts";

const cardsAt = (times, account = "a") => times.map((at) => ({ key: `${account}${at}`, account, at }));
const every = (seconds, count) => Array.from({ length: count }, (_, index) => index * seconds);
const causeOf = (at, cards, more = {}) =>
  foldingOf({ account: "a", at }, { cards, flood: null, proven: false, ...more })?.cause ?? "card";

describe("a new proposal", () => {
  it("is folded past ten from its account in ten minutes", () => {
    expect(causeOf(9, cardsAt(every(1, 9)))).toBe("card");
    expect(causeOf(600, cardsAt(every(1, 10)))).toBe("account");
    expect(causeOf(601, cardsAt(every(1, 10)))).toBe("card");
    expect(causeOf(10, cardsAt(every(1, 10), "b"))).toBe("card");
  });

  it("is judged the same when it is found late", () => {
    expect(causeOf(-1, cardsAt(every(1, 10)))).toBe("account");
    // Twelve lie within ten minutes of it, but no ten minutes hold more than eight.
    expect(causeOf(500, cardsAt(every(90, 13)))).toBe("card");
  });

  it("is folded for as long as its account's flood goes on", () => {
    expect(causeOf(5000, [], { flood: { id: "f", gap: 600 } })).toBe("account");
    expect(causeOf(5000, [], { flood: { id: "f", gap: 601 } })).toBe("card");
  });

  it("is folded in a crowd, unless it is its account's first or the DAO has passed one of theirs", () => {
    const crowd = (count) => every(1, count).flatMap((at) => cardsAt([at], `other${at}`));
    const own = cardsAt([0]);
    expect([causeOf(99, [...own, ...crowd(38)]), causeOf(99, [...own, ...crowd(39)])]).toEqual(["card", "crowd"]);
    expect([causeOf(99, crowd(59)), causeOf(99, crowd(60))]).toEqual(["card", "crowd"]);
    expect([causeOf(99, crowd(60), { proven: true }), causeOf(90_000, crowd(60))]).toEqual(["card", "card"]);
  });
});

it.each([
  ["no votes", [0n, 0n, 0n], {}, false],
  ["For short of quorum", [39n, 0n, 0n], {}, false],
  ["For at quorum", [40n, 0n, 0n], {}, true],
  ["For at quorum, and more Against", [40n, 99n, 0n], {}, true],
  ["a lead, and quorum by abstentions", [1n, 0n, 39n], {}, true],
  ["a crowd voting it down", [1n, 99n, 99n], {}, false],
  ["a lead, and an unknown quorum", [1n, 0n, 0n], { quorum: null }, true],
  ["no votes, and a quorum of nothing", [0n, 0n, 0n], { quorum: 0n }, false],
  ["the contract's word that it passed", [0n, 0n, 0n], { state: "queued", tally: null }, true],
  ["the contract's word that it was cancelled", [99n, 0n, 0n], { state: "cancelled" }, false],
])("tells whether a proposal could pass with %s", (_case, [inFavour, against, abstain], status, expected) => {
  expect(couldPass(sampleProposal({ status: { tally: { for: inFavour, against, abstain }, ...status } }))).toBe(
    expected,
  );
});

it("lets no single small vote take a module's proposal out of a flood", () => {
  const backedBy = (votes) =>
    couldPass(
      sampleProposal({
        ballot: unsupportedBallot("module"),
        status: { tally: { for: votes, against: 0n, abstain: 10n } },
      }),
    );
  expect([1n, 30n].map(backedBy)).toEqual([false, true]);
});
