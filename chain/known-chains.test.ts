import { expect, test } from "vitest";
import { defaultPollMs, describeChain, findChainId } from "./known-chains.ts";

test.each([
  ["8453", 8453],
  ["base", 8453],
  [" Base ", 8453],
  ["0x2105", 8453],
  ["eip155:8453", 8453],
  ["base-sepolia", 84532],
  ["Arbitrum", 42161],
  ["987654", 987654],
  ["", null],
  ["0", null],
  ["-1", null],
  ["1e3", null],
  ["9".repeat(20), null],
  ["constructor", null],
])("%j is read as chain %s", (text, id) => {
  expect(findChainId(text)).toBe(id);
});

test.each([1, 56, 42161, 31337, 987654])("the name shown for chain %i is read back as it", (id) => {
  expect(findChainId(describeChain(id).name)).toBe(id);
});

test("an unknown chain has a name, no links and a gentle poll", () => {
  expect(describeChain(5555)).toEqual({
    id: 5555,
    name: "Chain 5555",
    currency: "ETH",
    rpcUrl: null,
    explorerUrl: null,
  });
  expect([5555, 1, 42161, 31337].map(defaultPollMs)).toEqual([4000, 12_000, 4000, 500]);
});
