import { expect, it } from "vitest";
import { createGate } from "./gate.ts";

function gateAt(clock) {
  const gate = createGate(() => clock.ms, 100, new AbortController().signal);
  const flood = (lane) => Array.from({ length: 200 }).filter(() => gate.tryEnter(lane)).length;
  return { gate, flood };
}

it("leaves room for members after history, and for the poll after them", () => {
  const clock = { ms: 0 };
  const { flood } = gateAt(clock);
  expect(["background", "member", "live"].map(flood)).toEqual([70, 18, 10]);
  clock.ms = 60_000;
  expect(flood("live")).toBe(0);
  clock.ms = 62_000;
  expect(flood("live")).toBe(98);
});

it("asks nothing for as long as it is told to wait, and tells a member at once if that is too long", async () => {
  const clock = { ms: 0 };
  const { gate, flood } = gateAt(clock);
  gate.pause("40");
  expect([flood("live"), await gate.enter("member", 30_000)]).toEqual([0, false]);
  clock.ms = 40_000;
  expect(await gate.enter("member", 30_000)).toBe(true);
});
