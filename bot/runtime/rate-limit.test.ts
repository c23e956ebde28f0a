import { expect, it } from "vitest";
import { createRateLimit } from "./rate-limit.ts";

it("allows a burst, and then one for each interval, to each key apart", () => {
  let time = 0;
  const limit = createRateLimit<string>(() => time, 2, 100);
  expect(["a", "a", "a", "b"].map((key) => limit.take(key))).toEqual([true, true, false, true]);
  time = 99;
  expect(limit.take("a")).toBe(false);
  time = 100;
  expect([limit.take("a"), limit.take("a")]).toEqual([true, false]);
});

it("saves up no more than the burst, and charges nothing for what it refuses", () => {
  let time = 0;
  const limit = createRateLimit<string>(() => time, 5, 100);
  limit.take("a");
  time = 1_000_000;
  expect(limit.take("a", 6)).toBe(false);
  expect(limit.left("a")).toBe(5);
});

it("has a debt repaid first, whatever other keys do meanwhile", () => {
  let time = 0;
  const limit = createRateLimit<string>(() => time, 2, 100);
  limit.charge("b", 1);
  limit.charge("a", 10);
  time = 899;
  limit.charge("b", 1);
  expect(limit.left("a")).toBe(0);
  time = 900;
  expect(limit.left("a")).toBe(1);
});
