import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { readAhead } from "./read-ahead.ts";

async function* counting(asked, failAt = 0) {
  for (let item = 1; item <= 5; item++) {
    asked.push(item);
    if (item === failAt) throw new Error("The node is down.");
    yield item;
  }
}

test("asks for one item ahead of the reader, and none past the limit", async () => {
  const asked = [];
  const seen = [];
  for await (const item of readAhead(counting(asked), 3)) {
    await setImmediate();
    seen.push([item, asked.at(-1)]);
  }
  expect(seen).toEqual([
    [1, 2],
    [2, 3],
    [3, 3],
  ]);
  expect(await Array.fromAsync(readAhead(counting([]), 9))).toEqual([1, 2, 3, 4, 5]);
});

test("a failure ahead comes after the items before it, and not at all to a reader that has left", async () => {
  const reader = readAhead(counting([], 2), 9);
  expect((await reader.next()).value).toBe(1);
  await setImmediate();
  await expect(reader.next()).rejects.toThrow("The node is down.");

  const leaver = readAhead(counting([], 2), 9);
  await leaver.next();
  expect(await leaver.return(undefined)).toEqual({ done: true });
});
