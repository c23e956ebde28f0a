import { setImmediate, setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { asVisitor, currentVisitor } from "../runtime/visitor.ts";
import { createVisitorQueue } from "./queue.ts";

it("serves a newcomer ahead of one network's flood, and each as the visitor who asked", async () => {
  const inTurn = createVisitorQueue({ db: { onQuery() {} }, uptime: () => 0 });
  const served = [];
  const ask = (network) => asVisitor([network], () => inTurn(async () => served.push(...currentVisitor())));
  await Promise.all([...Array.from({ length: 30 }, () => ask("flood")), ask("newcomer")]);
  expect(served).toHaveLength(31);
  expect(served.indexOf("newcomer")).toBe(2);
});

it("lets other work run between visitors', and goes on past work that fails or waits", async () => {
  const inTurn = createVisitorQueue({ db: { onQuery() {} }, uptime: () => 0 });
  const waiting = Promise.withResolvers();
  const slow = [1, 2, 3].map(() => inTurn(() => waiting.promise));
  await expect(inTurn(() => Promise.reject(new Error("No")))).rejects.toThrow("No");

  let served = 0;
  const all = Promise.all(Array.from({ length: 20 }, () => inTurn(async () => served++)));
  await setImmediate();
  expect(served).toBeLessThanOrEqual(1);
  waiting.resolve("done");
  await all;
  expect(await Promise.all(slow)).toEqual(["done", "done", "done"]);
});

it("holds a crowd back while the bot queries, but not for good, and never a lone visitor", async () => {
  let [now, served] = [1, 0];
  const listeners = [];
  const inTurn = createVisitorQueue({ db: { onQuery: (listener) => listeners.push(listener) }, uptime: () => now });
  function botQueriesAfter(ms) {
    now += ms;
    listeners[0]();
  }
  const ask = (ms) => inTurn(async () => [botQueriesAfter(ms), served++]);

  await Promise.all([ask(5), ask(5), ask(5)]);
  await ask(400);
  const held = ask(0);
  await setTimeout(100);
  expect(served).toBe(4);

  botQueriesAfter(501);
  await held;
});
