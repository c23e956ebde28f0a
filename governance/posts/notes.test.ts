import { expect, test } from "vitest";
import { sampleProposal } from "../../test/support/sample-proposal.ts";
import { expiryWarningTime, hasQuorum, notesFor, relevanceOf, reminderTime, timedNotice } from "./notes.ts";

const inState = (state, more = {}) => sampleProposal({ status: { state, ...more } });
const tally = (votes) => ({ tally: { for: 0n, against: 0n, abstain: 0n, ...votes } });

test.each([
  [null, "pending", []],
  [null, "active", ["open"]],
  [null, "executed", ["result", "executed"]],
  ["pending", "active", ["open"]],
  ["pending", "defeated", ["result"]],
  ["pending", "cancelled", ["cancelled"]],
  ["active", "active", []],
  ["active", "queued", ["result", "queued"]],
  ["active", "expired", ["result", "expired"]],
  ["active", "unknown", []],
  ["succeeded", "executed", ["executed"]],
  ["queued", "cancelled", ["cancelled"]],
])("from %s to %s tells %j", (before, after, notes) => {
  expect(notesFor(before, after)).toEqual(notes);
});

test("counts towards quorum what the governor counts, and claims nothing that it cannot know", () => {
  expect(hasQuorum(inState("active", tally({ abstain: 40n })))).toBe(true);
  expect(hasQuorum(inState("active", tally({ for: 39n, against: 100n })))).toBe(false);
  expect(hasQuorum(inState("active", { quorum: 0n }))).toBe(false);
  expect(hasQuorum(inState("active", { quorum: null, ...tally({ for: 99n }) }))).toBe(false);
  expect(hasQuorum({ ...sampleProposal(), status: null })).toBe(false);
});

test("foresees a reminder while votes are awaited, and a warning only where a queued proposal expires", () => {
  const reminder = { kind: "reminder", at: 1_259_200 - 86_400 };
  expect(timedNotice(inState("pending"))).toEqual(reminder);
  expect(timedNotice(inState("active"))).toEqual(reminder);
  expect(timedNotice(inState("queued", { eta: 0, expiresAt: 300 }))).toEqual({ kind: "expiring", at: 200 });
  expect(timedNotice(inState("queued", { eta: 0 }))).toBeNull();
  expect(timedNotice(inState("executed", { eta: 0, expiresAt: 300 }))).toBeNull();
  expect(timedNotice(sampleProposal({ dropped: true }))).toBeNull();
});

test.each([
  ["open", "active", "news"],
  ["open", "defeated", "past"],
  ["open", "pending", "undone"],
  ["reminder", "active", "news"],
  ["reminder", "cancelled", "past"],
  ["result", "executed", "news"],
  ["result", "cancelled", "past"],
  ["result", "active", "undone"],
  ["queued", "executed", "past"],
  ["queued", "succeeded", "undone"],
  ["expiring", "queued", "news"],
  ["expiring", "executed", "past"],
  ["executed", "queued", "undone"],
  ["executed", "unknown", "past"],
  ["expired", "cancelled", "past"],
  ["expired", "queued", "undone"],
  ["cancelled", "active", "undone"],
  ["blocked:queue", "succeeded", "news"],
  ["blocked:queue", "queued", "past"],
  ["blocked:execute", "queued", "news"],
])("a note of %s on a proposal that is %s is %s", (kind, state, relevance) => {
  expect(relevanceOf(kind, inState(state))).toBe(relevance);
  expect(relevanceOf(kind, { ...inState(state), dropped: true })).toBe("undone");
});

test("a note of quorum holds only while the votes do", () => {
  expect(relevanceOf("quorum", inState("active", tally({ for: 40n })))).toBe("news");
  expect(relevanceOf("quorum", inState("active", tally({ for: 39n })))).toBe("undone");
  expect(relevanceOf("quorum", inState("succeeded", tally({ for: 40n })))).toBe("past");
});

const HOUR = 3600;
const DAY = 24 * HOUR;

test.each([
  [14 * DAY, DAY],
  [3 * DAY, DAY],
  [DAY, 8 * HOUR],
  [HOUR, 20 * 60],
  [10, 3],
  [0, 0],
])("reminds of a vote of %i seconds %i before it closes", (period, lead) => {
  expect(reminderTime({ opensAt: 5000, closesAt: 5000 + period })).toBe(5000 + period - lead);
});

test("warns of expiry by the same rule, counted from when it can be executed", () => {
  expect(expiryWarningTime({ eta: 100, expiresAt: 100 + 14 * DAY })).toBe(100 + 13 * DAY);
  expect(expiryWarningTime({ eta: 100, expiresAt: 100 + 3 * HOUR })).toBe(100 + 2 * HOUR);
});

test("gives no warning where nothing expires", () => {
  expect(expiryWarningTime({ eta: 100, expiresAt: null })).toBeNull();
  expect(expiryWarningTime({ eta: null, expiresAt: 100 })).toBeNull();
});
