import { id } from "ethers";
import { expect, test } from "vitest";
import { lookalikes } from "./lookalikes.ts";

const paid = "0x1234567890abcdef1234567890abcdef12345678";
const sharing = (start, end) => paid.slice(0, 2 + start) + "f".repeat(40 - start - end) + paid.slice(42 - end);

test.each([
  [4, 4, true],
  [3, 3, true],
  [6, 2, true],
  [8, 0, true],
  [0, 8, true],
  [4, 2, false],
  [2, 4, false],
])("an address with the first %i and the last %i digits of a payee's: %s", (start, end, isFlagged) => {
  const address = sharing(start, end);
  expect(lookalikes([address, paid], [paid])).toEqual(isFlagged ? [{ address, like: paid }] : []);
});

test("two new addresses that look alike are both flagged", () => {
  expect(lookalikes([paid, sharing(4, 4)], []).map(({ address }) => address)).toEqual([paid, sharing(4, 4)]);
});

test("unrelated addresses are not, nor those that only start with zeros", () => {
  const some = (from, count) => Array.from({ length: count }, (_, at) => `0x${id(`${from + at}`).slice(26)}`);
  const zeroed = some(-5, 5).map((address) => `0x00000000${address.slice(10)}`);
  expect(lookalikes([...some(0, 100), ...zeroed], some(100, 1000))).toEqual([]);
});
