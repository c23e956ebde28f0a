import { setImmediate } from "node:timers/promises";
import { sql } from "kysely";
import { expect, it } from "vitest";
import { connect } from "./connection.ts";

it("lets other work in while a queue of queries runs, and keeps their order", async () => {
  const { db } = connect(":memory:");
  const done = [];
  const queue = Array.from({ length: 10 }, async (_, turn) => {
    await sql`select 1`.execute(db);
    // Holds the thread, as drawing a reply does.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    done.push(turn);
  });
  await setImmediate();
  expect(done.length).toBeLessThan(5);
  await Promise.all(queue);
  expect(done).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  await db.destroy();
});
