import { AbiCoder, id, toBeHex, ZeroAddress } from "ethers";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { decodeTransfers, transferFilters } from "./transfers.ts";

const [VAULT, OTHER] = ["a", "b"].map((digit) => `0x${digit.repeat(40)}`);
const TRANSFER = "Transfer(address,address,uint256)";
const WRAP = "Deposit(address,uint256)";
const BATCH = "TransferBatch(address,address,address,uint256[],uint256[])";

function log(event, indexed, data = "0x") {
  const topics = [id(event), ...indexed.map((value) => toBeHex(value, 32))];
  return { address: "0xc", topics, data, blockNumber: 1, logIndex: 0, transactionHash: "0x1", timestamp: null };
}
const decode = (...logs) =>
  decodeTransfers(logs, VAULT).map((it) => [it.direction, it.amount, it.tokenId, it.counterparty]);

it("reads each item of an ERC-1155 batch", () => {
  const data = AbiCoder.defaultAbiCoder().encode(
    ["uint256[]", "uint256[]"],
    [
      [7, 8],
      [1, 5],
    ],
  );
  expect(decode(log(BATCH, [OTHER, VAULT, OTHER], data))).toEqual([
    ["out", 1n, 7n, OTHER],
    ["out", 5n, 8n, OTHER],
  ]);
});

it("counts wrapped ETH once, whether or not the wrapper also logs a mint", () => {
  const wrap = log(WRAP, [VAULT], toBeHex(9, 32));
  expect(decode(wrap)).toEqual([["in", 9n, null, ZeroAddress]]);
  expect(decode(wrap, log(TRANSFER, [0, VAULT], toBeHex(9, 32)))).toEqual(decode(wrap));
});

it("leaves out transfers of nothing and transfers to itself", () => {
  expect(decode(log(TRANSFER, [VAULT, OTHER], toBeHex(0, 32)), log(TRANSFER, [VAULT, VAULT], toBeHex(1, 32)))).toEqual(
    [],
  );
});

it("survives any log that a contract can make up", async () => {
  const events = fc.constantFrom(...transferFilters(VAULT).flatMap(([topics]) => topics));
  const word = fc.oneof(fc.constantFrom(VAULT, OTHER, 0, 32, 33, 64), fc.bigInt(0n, 2n ** 256n - 1n));
  const words = (maxLength) =>
    fc.array(
      word.map((value) => toBeHex(value, 32)),
      { maxLength },
    );
  const survives = fc.property(events, words(3), words(6), (event, indexed, data) => {
    const made = { ...log("", []), topics: [event, ...indexed], data: `0x${data.map((it) => it.slice(2)).join("")}` };
    for (const [, amount, , counterparty] of decode(made)) {
      expect(amount).toBeGreaterThan(0n);
      expect(counterparty).toMatch(/^0x[0-9a-f]{40}$/);
    }
  });
  await fc.assert(survives, { seed: 3, numRuns: 1000 });
});
