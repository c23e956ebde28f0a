import { setImmediate } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { createKeyedPool } from "./keyed-pool.ts";

it("gives all who ask for a key the work that is under way, and starts afresh once it has ended", async () => {
  const pool = createKeyedPool<string, number>();
  let runs = 0;
  const work = async () => ++runs;
  const asked = [pool.run("a", work), pool.run("a", work), pool.run("b", work)];
  expect([pool.keys(), pool.size(), pool.has("a")]).toEqual([["a", "b"], 2, true]);
  expect(await Promise.all(asked)).toEqual([1, 1, 2]);
  expect(pool.size()).toBe(0);
  expect(await pool.run("a", work)).toBe(3);
});

it("frees a key whose work fails", async () => {
  const pool = createKeyedPool<string>();
  await expect(pool.run("a", () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(pool.has("a")).toBe(false);
});

it("runs a key's queued work in order, past a failure, and holds up no other key", async () => {
  const pool = createKeyedPool<string, unknown>();
  const [first, second] = [Promise.withResolvers(), Promise.withResolvers()];
  const started = vi.fn(() => second.promise);
  const failing = pool.enqueue("a", () => first.promise);
  const next = pool.enqueue("a", started);
  expect(await pool.enqueue("b", async () => "other")).toBe("other");
  expect(started).not.toHaveBeenCalled();
  first.reject(new Error("no"));
  await expect(failing).rejects.toThrow("no");
  expect(pool.keys()).toEqual(["a"]);
  second.resolve("next");
  expect(await next).toBe("next");
  expect(pool.keys()).toEqual([]);
});

it("is idle only once the work that other work started has ended too", async () => {
  const pool = createKeyedPool<string>();
  const ended: string[] = [];
  const work = (name: string) => pool.run(name, () => setImmediate().then(() => void ended.push(name)));
  work("first").then(() => work("second"));
  await pool.idle();
  expect(ended).toEqual(["first", "second"]);
});
