import { once } from "node:events";
import { toBeHex, toQuantity } from "ethers";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { WebSocket } from "ws";
import { localAccount, localProvider, startLocalChain } from "../../sandbox/local-chain.ts";
import { ALCHEMY_FREE, PUBLICNODE, QUICKNODE_FREE } from "./rpc-proxy/providers.ts";
import { startRpcProxy } from "./rpc-proxy.ts";

const [OURS, OTHER] = ["0x1111111111111111111111111111111111111111", "0x2222222222222222222222222222222222222222"];
/** Logs its calldata's first word as a topic. */
const LOGGER = "0x5f355f5fa1";
let chain, node, proxy;

beforeAll(async () => {
  chain = await startLocalChain();
  node = localProvider(chain.url);
  for (const address of [OURS, OTHER]) await node.send("hardhat_setCode", [address, LOGGER]);
});
beforeEach(async () => {
  proxy = await startRpcProxy(chain.url);
});
afterEach(() => proxy.close());
afterAll(() => chain.close());

const from = localAccount(0).address;
const emit = (word, to = OURS) =>
  node.send("eth_sendTransaction", [{ from, to, data: toBeHex(word, 32), gas: "0xffff" }]);
const words = (logs) => logs.map(({ topics, removed }) => Number(topics[0]) * (removed ? -1 : 1));
const request = (method, params) => JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });

async function call(method, ...params) {
  const response = await fetch(proxy.url, { method: "POST", body: request(method, params) });
  return { status: response.status, ...(await response.json()) };
}

async function lastBlocks(count) {
  const head = await node.getBlockNumber();
  return call("eth_getLogs", { address: OURS, fromBlock: toQuantity(head - count + 1), toBlock: toQuantity(head) });
}

async function inOneBlock(...each) {
  await node.send("evm_setAutomine", [false]);
  for (const word of each) await emit(word);
  await node.send("evm_mine", []);
  await node.send("evm_setAutomine", [true]);
}

async function subscribe() {
  const socket = new WebSocket(proxy.wsUrl);
  const messages = [];
  socket.on("message", (data) => messages.push(String(data)));
  await once(socket, "open");
  socket.send(request("eth_subscribe", ["logs", { address: OURS }]));
  await once(socket, "message");
  return { socket, messages, logs: () => messages.slice(1).map((text) => JSON.parse(text).params.result) };
}

/** Each opens a feed, and resolves to a function that gives all it has told so far. */
const feeds = {
  async filter() {
    const { result: id } = await call("eth_newFilter", { address: OURS });
    const logs = [];
    return async () => {
      logs.push(...(await call("eth_getFilterChanges", id)).result);
      return logs;
    };
  },
  subscription: async () => (await subscribe()).logs,
};

describe.each(Object.entries(feeds))("a %s", (_, open) => {
  const tells = (told, expected) => expect.poll(async () => words(await told())).toEqual(expected);

  it("gives the later logs that it asked for, past any cap on ranges", async () => {
    proxy.faults = ALCHEMY_FREE;
    await emit(1);
    const told = await open();
    await emit(2);
    await emit(3, OTHER);
    await node.send("hardhat_mine", ["0x1000"]);
    await emit(4);
    await tells(told, [2, 4]);
  });

  it("takes back reorged logs, even those from before it, and then gives the new branch's", async () => {
    await emit(1);
    const snapshot = await node.send("evm_snapshot", []);
    await emit(2);
    const told = await open();
    await emit(3);
    await tells(told, [3]);
    await node.send("evm_revert", [snapshot]);
    await emit(4);
    await tells(told, [3, -2, -3, 4]);
  });

  it.each(["lagBlocks", "hiddenLogBlocks"])("gives logs late under %s, and takes none back", async (fault) => {
    const told = await open();
    await emit(1);
    await tells(told, [1]);
    proxy.faults[fault] = 2;
    for (const word of [2, 3, 4]) await emit(word);
    await tells(told, [1, 2]);
    proxy.faults = {};
    await tells(told, [1, 2, 3, 4]);
  });

  it("numbers logs within their transaction, as ranges and receipts do", async () => {
    proxy.faults.logIndexPerTransaction = true;
    const told = await open();
    await inOneBlock(1, 2);
    await tells(told, [1, 2]);
    const logs = await told();
    const { result: receipt } = await call("eth_getTransactionReceipt", logs[1].transactionHash);
    const all = [...logs, ...(await lastBlocks(1)).result, ...receipt.logs];
    expect(all.map(({ logIndex }) => logIndex)).toEqual(Array(5).fill("0x0"));
  });

  it("can lie at random", async () => {
    const told = await open();
    proxy.faults.random = { seed: 1, rate: 1, faults: ["repeated-logs"] };
    await emit(1);
    await tells(told, [1, 1]);
    expect(proxy.dealt).toBe(1);
  });
});

it("loses a filter's changes with a lost reply, and while filters are silent", async () => {
  const told = await feeds.filter();
  await emit(1);
  proxy.faults = { intercept: () => "lost-reply" };
  await expect(told()).rejects.toThrow();
  await emit(2);
  proxy.faults = { silentFilters: true };
  await told();
  proxy.faults = {};
  await emit(3);
  expect(words(await told())).toEqual([3]);
});

it.each([
  ["uninstalled", (id) => call("eth_uninstallFilter", id)],
  ["dropped", () => proxy.dropFilters()],
  ["lost", () => (proxy.faults.random = { seed: 1, rate: 1, faults: ["lost-filter"] })],
  ["idle for five minutes", () => vi.spyOn(performance, "now").mockReturnValue(performance.now() + 300_000)],
])("does not find a filter that was %s", async (_, lose) => {
  const { result: id } = await call("eth_newFilter", { address: OURS });
  await lose(id);
  expect((await call("eth_getFilterChanges", id)).error).toEqual({ code: -32000, message: "filter not found" });
});

it("counts the bytes pushed, and drops a subscriber in an outage", async () => {
  const { socket, messages } = await subscribe();
  await emit(1);
  await expect.poll(() => messages.length).toBe(2);
  expect(proxy.pushedBytes).toBe(messages[1].length);
  proxy.faults.down = true;
  await once(socket, "close");
});

it("can lack filters and subscriptions", async () => {
  proxy.faults = { noFilters: true, noSubscriptions: true };
  expect((await call("eth_newFilter", {})).error.code).toBe(-32601);
  expect(JSON.parse((await subscribe()).messages[0]).error.code).toBe(-32601);
});

it.each([
  [{ emptyOver: 4 }, [1, 2, 3, 4]],
  [{ emptyOver: 3 }, []],
  [{ cutAt: 3 }, [1, 2, 3]],
  [{ cutAt: 3, cutKeeps: "last" }, [2, 3, 4]],
])("answers a range wrongly under %o", async (faults, expected) => {
  for (const word of [1, 2, 3, 4]) await emit(word);
  proxy.faults = faults;
  expect(words((await lastBlocks(4)).result)).toEqual(expected);
});

it.each([
  ["empty-logs", []],
  ["cut-logs", [2]],
  ["repeated-logs", [2, 3, 2, 3]],
  ["shuffled-logs", [3, 2]],
  ["foreign-logs", [2, 9, 1, 2, 3]],
])("deals %s only where there are logs to lie about", async (lie, expected) => {
  for (const word of [1, 2, 3]) await emit(word);
  await emit(9, OTHER);
  proxy.faults.random = { seed: 1, rate: 1, faults: [lie] };
  await call("eth_blockNumber");
  expect(words((await lastBlocks(3)).result)).toEqual(expected);
  expect(proxy.dealtByKind).toEqual({ [lie]: 1 });
});

it("deals empty-call only to calls", async () => {
  proxy.faults.random = { seed: 1, rate: 1, faults: ["empty-call"] };
  const echo = { to: toBeHex(4, 20), data: "0x1234" };
  expect((await call("eth_chainId")).result).toBe("0x7a69");
  expect((await call("eth_call", echo, "latest")).result).toBe("0x");
  expect(proxy.dealt).toBe(1);
});

it.each([
  ["Alchemy", ALCHEMY_FREE, 10, 400, -32600],
  ["QuickNode", QUICKNODE_FREE, 5, 413, -32615],
  ["PublicNode", PUBLICNODE, 101, 403, -32602],
])("gives as many of the last blocks as %s does", async (_, faults, blocks, status, code) => {
  await node.send("hardhat_mine", ["0x100"]);
  proxy.faults = faults;
  expect((await lastBlocks(blocks)).result).toEqual([]);
  expect(await lastBlocks(blocks + 1)).toMatchObject({ status, error: { code } });
});

it("refuses old receipts and old state as PublicNode does", async () => {
  const hash = await emit(1);
  await node.send("hardhat_mine", ["0x100"]);
  proxy.faults = PUBLICNODE;
  const refusal = { status: 403, error: { message: "Archive requests require a personal token" } };
  expect(await call("eth_getTransactionReceipt", hash)).toMatchObject(refusal);
  expect(await call("eth_getCode", OURS, "0x1")).toMatchObject(refusal);
});
