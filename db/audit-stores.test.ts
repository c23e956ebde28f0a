import * as fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { newDatabase } from "../test/support/database.ts";
import { newFolder } from "../test/support/folder.ts";
import { openDatabase } from "./database.ts";

const db = await openDatabase(await newDatabase(newFolder(afterAll)));
afterAll(() => db.close());
let chainId = 0;

it("keeps exactly the blocks that were passed over and not read since, in as few gaps as can be", async () => {
  const step = fc.tuple(fc.constantFrom("add", "close"), fc.nat(30), fc.nat(8));
  const property = fc.property(fc.array(step, { maxLength: 8 }), async (steps) => {
    const unread = Array(40).fill(false);
    chainId++;
    for (const [what, from, more] of steps) {
      await db.gaps[what](chainId, { from, to: from + more });
      unread.fill(what === "add", from, from + more + 1);
    }
    const runs = [...unread.map(Number).join("").matchAll(/1+/g)];
    const expected = runs.map(({ 0: run, index }) => ({ from: index, to: index + run.length - 1 }));
    expect(await db.gaps.list(chainId)).toEqual(expected.reverse());
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

it("remembers the recent blocks, and a few ever older ones down to the first", async () => {
  chainId++;
  await db.transaction(async ({ cursors }) => {
    for (let number = 0; number <= 200_000; number += 500) {
      await cursors.remember(chainId, { number, hash: "0x" });
      await cursors.prune(chainId, number);
    }
  });
  const depths = (await db.cursors.blocks(chainId, 200_000)).map(({ number }) => 200_000 - number);
  expect(depths.slice(0, 3)).toEqual([0, 500, 1000]);
  expect(depths.at(-1)).toBe(200_000);
  expect(depths.length).toBeLessThan(15);
  for (const [index, depth] of depths.entries()) expect(depth).toBeLessThanOrEqual(5 * (depths[index - 1] || 1000));
});
