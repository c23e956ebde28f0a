import { expect, test } from "vitest";
import { expiryWarningTime, reminderTime } from "./notes.ts";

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
