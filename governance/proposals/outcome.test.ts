import { expect, test } from "vitest";
import { defeatCause, quorumProgress } from "./outcome.ts";

const profile = { type: "basic", quorumCounts: ["for", "abstain"] };
const status = ([inFavour, against, abstain], quorum = 10n, majority = null) => ({
  tally: { for: inFavour, against, abstain },
  quorum,
  majority,
});

test("counts towards quorum only the choices that the governor counts", () => {
  expect(quorumProgress(profile, status([1n, 50n, 9n]))).toEqual({ counted: 10n, needed: 10n, reached: true });
  expect(quorumProgress({ quorumCounts: ["for"] }, status([1n, 50n, 9n])).reached).toBe(false);
});

test("tells no progress where the governor does not say what counts", () => {
  expect(quorumProgress({ quorumCounts: null }, status([1n, 0n, 0n]))).toBeNull();
  expect(quorumProgress(profile, status([1n, 0n, 0n], null))).toBeNull();
});

test.each([
  ["nobody voted", status([0n, 0n, 0n]), "no-quorum"],
  ["a few were for it", status([9n, 0n, 0n]), "no-quorum"],
  ["a crowd was against it, though Against adds nothing to quorum", status([1n, 90n, 0n]), "outvoted"],
  ["abstentions alone met the quorum", status([0n, 0n, 10n]), "tied"],
  ["most of all voting power was against it", status([10n, 51n, 0n], 10n, 50n), "rejected-by-majority"],
  ["exactly half was for it", status([50n, 0n, 0n], 10n, 50n), "no-majority"],
  ["the figures look like a pass, as under a fork's own rule", status([20n, 1n, 0n]), null],
])("explains a defeat where %s", (_, figures, cause) => {
  expect(defeatCause(profile, figures)).toBe(cause);
});
