import * as fc from "fast-check";
import { expect, it } from "vitest";
import { advance, cursorAt, progressOf, readDownTo } from "./cursor.ts";

const between = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, index) => from + index);

it("knows exactly which blocks are unread, wherever reading stops and however far it goes back", async () => {
  const visit = fc.record({ mined: fc.nat(40), again: fc.nat(30), pages: fc.array(fc.nat(15), { maxLength: 3 }) });
  const exact = fc.property(fc.array(visit), (visits) => {
    let cursor = cursorAt(10);
    const read = new Set();
    for (const { mined, again, pages } of visits) {
      const kept = cursor.block - again;
      cursor = advance(cursor, { number: cursor.block + mined + 1, hash: "0x" }, kept);
      for (const block of between(kept + 1, cursor.block)) read.delete(block);
      for (const size of pages) {
        const [from, to] = cursor.unread.at(-1) ?? [1, 0];
        for (const block of between(Math.max(from, to - size), to)) read.add(block);
        cursor = readDownTo(cursor, Math.max(from, to - size));
      }
      const all = between(10, cursor.block);
      expect(cursor.unread.flatMap(([from, to]) => between(from, to))).toEqual(all.filter((it) => !read.has(it)));
      expect(progressOf(cursor)).toBeCloseTo(read.size / all.length);
    }
  });
  await fc.assert(exact, { seed: 1, numRuns: 200 });
});
