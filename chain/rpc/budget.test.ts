import * as fc from "fast-check";
import { expect, it } from "vitest";
import { OverBudget } from "../errors.ts";
import { PURPOSES } from "../purpose.ts";
import { createBudget } from "./budget.ts";

const HOUR = 3_600_000;

function budgetOf(hourly) {
  const clock = { now: 0 };
  const budget = createBudget(24 * hourly, () => clock.now);
  /** How many of these calls are allowed. */
  function ask(purpose, calls) {
    for (let made = 0; made < calls; made++) {
      try {
        budget.spend(purpose);
      } catch (error) {
        if (error instanceof OverBudget) return made;
        throw error;
      }
    }
    return calls;
  }
  return { clock, budget, ask };
}

it("never allows more than a 24th in any hour", async () => {
  const burst = fc.tuple(fc.nat(HOUR / 2), fc.constantFrom(...Object.keys(PURPOSES)), fc.nat(80));
  const property = fc.property(fc.array(burst, { maxLength: 30 }), (bursts) => {
    const { clock, ask } = budgetOf(100);
    const made = bursts.map(([wait, purpose, calls]) => {
      clock.now += wait;
      return { at: clock.now, calls: ask(purpose, calls) };
    });
    for (const { at } of made) {
      const inHour = made.filter((one) => one.at >= at && one.at <= at + HOUR);
      expect(inHour.reduce((sum, { calls }) => sum + calls, 0)).toBeLessThanOrEqual(100);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it("turns down no live call and no member for a day, while history takes all that it can", () => {
  const { clock, budget, ask } = budgetOf(1000);
  let history = 0;
  for (let second = 0; second < 86_400; second += 5) {
    clock.now = second * 1000;
    if (!budget.isLiveAhead()) expect(ask("live", 3)).toBe(3);
    if (second % 600 === 300) expect(ask("member", 20)).toBe(20);
    history += ask("history", 1000);
  }
  expect(history).toBeGreaterThan(2000);
});

it("gives history most of the cap where following costs little", () => {
  const { clock, ask } = budgetOf(10_000);
  let history = 0;
  for (let minute = 0; minute < 60; minute++) {
    clock.now = minute * 60_000;
    ask("live", 6);
    history += ask("history", 10_000);
  }
  expect(history).toBeGreaterThan(7000);
});

it("counts the calls of other processes", () => {
  const { budget, ask } = budgetOf(100);
  budget.spentElsewhere(90);
  expect([ask("treasury", 5), ask("member", 50)]).toEqual([0, 10]);
});
