import { expect, test } from "vitest";
import { Reverted } from "../errors.ts";
import { parseLogs } from "./parse.ts";
import { readReply } from "./read-reply.ts";
import { scrubberFor } from "./scrub.ts";

function thrownBy(method, status, body) {
  try {
    return readReply(method, { status, body, retryAfterMs: null }, (text) => text);
  } catch (error) {
    return error;
  }
}

test.each([
  [200, "Log response size exceeded. this block range should work: [0x1, 0x2]", "refused"],
  [200, "query returned more than 10000 results", "refused"],
  [200, "logs matched by query exceeds limit of 10000", "refused"],
  [500, "ranges over 10000 blocks are not supported on freetier", "refused"],
  [200, "backend response too large", "refused"],
  [200, "exceeds block gas limit", "refused"],
  [200, "the method eth_simulateV1 does not exist/is not available", "refused"],
  [200, "project ID request rate exceeded", "throttled"],
  [200, "Monthly capacity limit exceeded", "throttled"],
  [429, "Your app has exceeded its compute units", "throttled"],
  [402, "pay up", "throttled"],
  [200, "block range extends beyond current head block", "behind"],
  [200, "unknown block", "behind"],
  [200, "historical state 0xab is not available", "pruned"],
  [200, "No state available for block 0x1", "pruned"],
  [401, "Must be authenticated!", "unreachable"],
  [200, "execution aborted (timeout = 5s)", "failed"],
])("HTTP %i with %j is read as %s", (status, message, kind) => {
  expect(thrownBy("eth_call", status, { error: { code: -32000, message } }).kind).toBe(kind);
});

test.each([
  ["Geth", { code: 3, message: "execution reverted: rate limit", data: "0xAB12" }, "0xab12"],
  ["Geth, with no reason", { code: -32000, message: "execution reverted" }, "0x"],
  [
    "Hardhat",
    { code: -32603, message: "VM Exception while processing transaction", data: { data: "0xab12" } },
    "0xab12",
  ],
  ["Nethermind", { code: -32015, message: "VM execution error.", data: "Reverted 0xab12" }, "0xab12"],
  ["an old contract's failed assertion", { code: -32000, message: "invalid opcode: INVALID" }, "0x"],
])("a revert is recognised as worded by %s", (_, error, data) => {
  const thrown = thrownBy("eth_call", 200, { error });
  expect(thrown).toBeInstanceOf(Reverted);
  expect(thrown.data).toBe(data);
});

test.each([undefined, null, [], {}, "ok"])("a body of %j is a failure, not an empty result", (body) => {
  expect(thrownBy("eth_getLogs", 200, body).kind).toBe("failed");
});

test("removed logs are dropped, and a null in place of logs is not read as none", () => {
  const log = {
    address: "0xAB",
    topics: ["0xCD"],
    data: "0x",
    blockNumber: "0x2",
    blockHash: "0x1",
    transactionHash: "0x2",
    logIndex: "0x0",
  };
  expect(
    parseLogs([
      { ...log, removed: true },
      { ...log, blockTimestamp: "0x10" },
      { ...log, blockTimestamp: "0x0" },
    ]),
  ).toMatchObject([{ address: "0xab", topics: ["0xcd"], timestamp: 16 }, { timestamp: null }]);
  expect(() => parseLogs(null)).toThrow();
});

test("a node's words lose every part of its URL and keep the rest", () => {
  const scrub = scrubberFor(new URL("https://me:p%40ss@private-name.rpc.example/v2/Key.123456?token=abc%2Bdefg"));
  const words = `v2 says:\nkey.123456 abc+defg p@ss ${btoa("me:p@ss")} private-name at wss://elsewhere.example/k some time`;
  expect(scrub(words)).toBe("v2 says: [hidden] [hidden] [hidden] [hidden] [hidden] at [hidden] some time");
  expect(scrub("x".repeat(1e6))).toHaveLength(300);
});
