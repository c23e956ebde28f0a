import { expect, test } from "vitest";
import { estimateTime, nextBoundary } from "../governor/clock.ts";
import { isStillOpen, nextStep } from "./lifecycle.ts";

const DAY = 86_400;
const now = { timestamp: 1_000_000, block: 300_000_000, "l1-block": 20_000_000 };
const proposal = { clock: "l1-block", voteStart: 20_000_100n, createdAt: now.timestamp };
const boundary = (status) => nextBoundary(proposal, { eta: null, expiresAt: null, ...status }, now);

test("waits for the start and end of voting on the governor's own clock", () => {
  expect(boundary({ state: "pending" })).toEqual({ clock: "l1-block", at: 20_000_100 });
  expect(boundary({ state: "active", voteEnd: 20_000_900n })).toEqual({ clock: "l1-block", at: 20_000_900 });
});

test("asks again at the next tick when an edge is reached and the state has not changed", () => {
  expect(boundary({ state: "active", voteEnd: 20_000_000n }).at).toBe(20_000_001);
});

test("copes with a deadline beyond any number", () => {
  expect(boundary({ state: "active", voteEnd: 2n ** 255n }).at).toBe(Number.MAX_SAFE_INTEGER);
});

test("watches a queued proposal for its time and its silent expiry", () => {
  expect(boundary({ state: "queued", eta: now.timestamp + 60 }).at).toBe(now.timestamp + 60);
  expect(boundary({ state: "queued", eta: now.timestamp - DAY, expiresAt: now.timestamp + 5 }).at).toBe(
    now.timestamp + 5,
  );
});

test.each(["executed", "defeated", "cancelled", "expired", "succeeded"])("asks nothing more once %s", (state) => {
  expect(boundary({ state })).toBeNull();
});

test("offers Queue only where the governor has a timelock", () => {
  expect(nextStep({ state: "succeeded", needsQueuing: true })).toBe("queue");
  expect(nextStep({ state: "succeeded", needsQueuing: false })).toBe("execute");
  expect(nextStep({ state: "active", needsQueuing: true })).toBeNull();
});

test("treats a proposal that passed and was left for 30 days as over", () => {
  expect(isStillOpen({ state: "succeeded", closesAt: 0 }, 29 * DAY)).toBe(true);
  expect(isStillOpen({ state: "succeeded", closesAt: 0 }, 30 * DAY)).toBe(false);
});

test("dates a future block by the measured pace, and a past one by what has happened", () => {
  const created = { timepoint: 100, at: 1000 };
  const head = { timepoint: 200, at: 3000 };
  expect(estimateTime(210n, created, head, 12)).toBe(3120);
  expect(estimateTime(150n, created, head, 12)).toBe(2000);
  expect(new Date(estimateTime(2n ** 200n, created, head, 12) * 1000).getUTCFullYear()).toBe(9999);
});
