import { pino } from "pino";
import { expect, it } from "vitest";
import { createPause, createSetbacks } from "./setbacks.ts";

it("rests a key twice as long after each failure, up to the longest, until it is forgotten", () => {
  let time = 0;
  const setbacks = createSetbacks<string>(() => time, 100, 500);
  function failAndWait(): number {
    const began = time;
    setbacks.note("a");
    while (setbacks.isResting("a")) time++;
    return time - began;
  }
  expect(Array.from({ length: 5 }, failAndWait)).toEqual([100, 200, 400, 500, 500]);
  expect([setbacks.failures("a"), setbacks.failures("b")]).toEqual([5, 0]);
  setbacks.forget("a");
  expect(failAndWait()).toBe(100);
});

it("lists the keys that rest, and counts no failure for a rest that was asked for", () => {
  let time = 0;
  const setbacks = createSetbacks<string>(() => time, 100, 500);
  setbacks.rest("short", 50);
  setbacks.rest("long");
  expect(setbacks.resting()).toEqual(["short", "long"]);
  time = 50;
  expect([setbacks.resting(), setbacks.failures("long")]).toEqual([["long"], 0]);
});

it("pauses once for work that fails together, and stays wary until something succeeds after that", () => {
  let time = 0;
  const lines: string[] = [];
  const pause = createPause({ log: pino({}, { write: (line) => lines.push(line) }), uptime: () => time }, "Pausing");
  pause.fail(new Error("one"));
  pause.fail(new Error("another"));
  pause.succeed();
  expect([pause.isOn(), lines.length]).toEqual([true, 1]);
  time = 500;
  expect([pause.isOn(), pause.isWary()]).toEqual([false, true]);
  pause.succeed();
  expect(pause.isWary()).toBe(false);
});
