import * as fc from "fast-check";
import { expect, it } from "vitest";
import { inOrder, matches } from "./order-logs.ts";

/** Blocks of transactions of logs, as their counts. */
const shapes = fc.array(fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 4 }), { maxLength: 4 });

function logsOf(blocks, perTransaction) {
  return blocks.flatMap((transactions, blockNumber) => {
    let inBlock = 0;
    return transactions.flatMap((count, transactionIndex) =>
      Array.from({ length: count }, (_, inTransaction) => {
        const logIndex = perTransaction ? inTransaction : inBlock++;
        const hashes = { blockHash: `0x${blockNumber}`, transactionHash: `0x${blockNumber}${transactionIndex}` };
        const data = `${hashes.transactionHash}${inTransaction}`;
        return {
          address: "0xa",
          topics: [],
          data,
          ...hashes,
          blockNumber,
          transactionIndex,
          logIndex,
          givenIndex: logIndex,
        };
      }),
    );
  });
}

it("gives each log once, in order and with a place of its own, however the node numbers, repeats and sorts them", async () => {
  const property = fc.property(shapes, fc.boolean(), fc.gen(), (blocks, perTransaction, draw) => {
    const logs = logsOf(blocks, perTransaction);
    const repeated = [...logs, ...draw(fc.subarray, logs)];
    const ordered = inOrder(draw(fc.shuffledSubarray, repeated, { minLength: repeated.length }));
    expect(ordered.map(({ data }) => data)).toEqual(logs.map(({ data }) => data));
    expect(new Set(ordered.map((log) => `${log.blockNumber} ${log.logIndex}`)).size).toBe(logs.length);
    if (!perTransaction) expect(ordered).toEqual(logs);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it("takes only the logs that were asked for", () => {
  const wanted = matches({ addresses: ["0xA"], topics: [["0x1", "0x2"], null, ["0x3"]] });
  expect(wanted({ address: "0xa", topics: ["0x2", "0x9", "0x3"] })).toBe(true);
  expect(wanted({ address: "0xb", topics: ["0x2", "0x9", "0x3"] })).toBe(false);
  expect(wanted({ address: "0xa", topics: ["0x2", "0x9"] })).toBe(false);
});
