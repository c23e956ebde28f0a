import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { asVisitor, currentVisitor } from "../runtime/visitor.ts";
import { createVisitorQueue } from "./queue.ts";

it("serves a newcomer ahead of one network's flood, and each as the visitor who asked", async () => {
  const inTurn = createVisitorQueue();
  const served = [];
  const ask = (network) => asVisitor([network], () => inTurn(async () => served.push(...currentVisitor())));
  await Promise.all([...Array.from({ length: 30 }, () => ask("flood")), ask("newcomer")]);
  expect(served).toHaveLength(31);
  expect(served.indexOf("newcomer")).toBeOneOf([2, 3]);
});

it("lets other work run between visitors', and goes on past work that fails or waits", async () => {
  const inTurn = createVisitorQueue();
  const waiting = Promise.withResolvers();
  const slow = [1, 2, 3].map(() => inTurn(() => waiting.promise));
  await expect(inTurn(() => Promise.reject(new Error("No")))).rejects.toThrow("No");

  let served = 0;
  const all = Promise.all(Array.from({ length: 20 }, () => inTurn(async () => served++)));
  await setImmediate();
  expect(served).toBeLessThanOrEqual(4);
  waiting.resolve("done");
  await all;
  expect(await Promise.all(slow)).toEqual(["done", "done", "done"]);
});
