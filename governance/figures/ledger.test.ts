import * as fc from "fast-check";
import { expect, it } from "vitest";
import { balanceAt, gapRows, gapsIn, ORIGIN, runningSum } from "./ledger.ts";

const ETH = { asset: { address: null, standard: "native", symbol: "ETH", decimals: 18 }, tokenId: null };
const block = fc.integer({ min: 0, max: 30 });

it("adds up between any two readings, whichever movements were logged", () => {
  const movements = fc.array(fc.record({ block, amount: fc.bigInt(-50n, 50n), isLogged: fc.boolean() }));
  fc.assert(
    fc.property(movements, fc.uniqueArray(block, { minLength: 1 }), (given, blocks) => {
      const all = given.toSorted((a, b) => a.block - b.block);
      const truth = (at) => all.reduce((sum, each) => (each.block <= at ? sum + each.amount : sum), 0n);
      const logged = all.filter(({ isLogged }) => isLogged);
      const readings = [ORIGIN, ...blocks.map((at) => ({ block: at, amount: truth(at), deposits: null }))];
      const rows = [...logged, ...gapsIn(readings, runningSum(logged)).flatMap((gap) => gapRows(ETH, gap, true))];
      for (const at of blocks)
        expect(rows.reduce((sum, row) => (row.block <= at ? sum + row.amount : sum), 0n)).toBe(truth(at));
    }),
    { seed: 1 },
  );
});

it("tells a balance that was not read only where logs account for all around it", () => {
  const logged = runningSum([{ block: 5, amount: 3n }]);
  const readings = [
    ORIGIN,
    ...[
      [10, 3n],
      [20, 9n],
    ].map(([at, amount]) => ({ block: at, amount, deposits: null })),
  ];
  expect([4, 5, 10, 15, 20, 25].map((at) => balanceAt(at, readings, logged))).toEqual([0n, 3n, 3n, null, 9n, null]);
});
