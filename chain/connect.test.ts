import { inspect } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Refusal } from "../governance/refusal.ts";
import { startLocalChain } from "../sandbox/local-chain.ts";
import { connectForTest, latest, proxyForTest, useProxiedChain } from "../test/support/governors/proxied-chain.ts";
import { l1BlockNumber, walletOf } from "../test/support/governors.ts";
import { connectChains } from "./connect.ts";
import { Reverted, RpcRefused, RpcUnavailable } from "./errors.ts";

const ALICE = "0x70997970c51812dc3a010c7d01b50e0d17dc79c8";
const rig = useProxiedChain();

function failFirst(times, failure) {
  let left = times;
  return () => (left-- > 0 ? failure : undefined);
}

describe.each(["url", "wsUrl"])("through the proxy's %s", (kind) => {
  test.each(["429", "503", "cut", "garbage", "hang", { message: "header not found" }])(
    "one %j is retried",
    async (failure) => {
      const { chain } = await connectForTest([rig.proxy[kind]], { timeoutMs: failure === "hang" ? 1500 : 8000 });
      rig.proxy.faults.intercept = failFirst(1, failure);
      expect(await chain.request("eth_chainId", [])).toBe("0x7a69");
      expect(rig.proxy.count()).toBe(3);
    },
  );

  test("a user and password in the URL are sent as a header", async () => {
    await connectForTest([rig.proxy[kind].replace("://", "://me:p%40ss@")]);
    expect(rig.proxy.calls[0].headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
  });

  test("a URL that was dead at start-up joins when it answers", async () => {
    rig.proxy.faults.down = true;
    const { chains } = await connectForTest([rig.proxy[kind]]);
    expect(chains.endpoints()).toEqual([{ label: "RPC URL 1", chainId: null, problem: expect.any(String) }]);
    rig.proxy.faults.down = false;
    await expect.poll(() => chains.endpoints()).toEqual([{ label: "RPC URL 1", chainId: 31337, problem: null }]);
    expect(await chains.get(31337).block(0)).toMatchObject({ number: 0 });
  });

  test("closing ends a request that is under way", async () => {
    const { chain, chains } = await connectForTest([rig.proxy[kind]], { timeoutMs: 600_000 });
    rig.proxy.faults.intercept = () => "hang";
    const outcome = chain.block("latest").catch((error) => error);
    await expect.poll(() => rig.proxy.count()).toBe(2);
    chains.close();
    expect(await outcome).toBeInstanceOf(RpcUnavailable);
  });
});

test("URLs are grouped by chain, and a dead chain holds up no other", async () => {
  const other = await startLocalChain({ chainId: 8453 });
  onTestFinished(() => other.close());
  const { chains } = await connectForTest([rig.proxy.url, other.url, rig.proxy.wsUrl], { timeoutMs: 600_000 });
  expect(chains.list().map(({ id }) => id)).toEqual([31337, 8453]);
  rig.proxy.faults.intercept = () => "hang";
  for (let i = 0; i < 40; i++)
    chains
      .get(31337)
      .block(0)
      .catch(() => {});
  await expect.poll(() => rig.proxy.count("eth_getBlockByNumber")).toBe(16);
  expect(await chains.get(8453).block(0)).toMatchObject({ number: 0 });
});

test("a failing URL is passed over for the next, reported once, and then left alone", async () => {
  const spare = await proxyForTest(rig.url);
  const [onProblem, onRequest] = [vi.fn(), vi.fn()];
  const { chain } = await connectForTest([rig.proxy.url, spare.url], { onProblem, onRequest });
  await chain.block(0);
  expect(spare.count("eth_getBlockByNumber")).toBe(0);
  rig.proxy.faults.intercept = () => "503";
  for (let i = 0; i < 5; i++) await chain.block(0);
  expect([rig.proxy, spare].map((proxy) => proxy.count("eth_getBlockByNumber"))).toEqual([2, 5]);
  expect(onProblem.mock.calls).toEqual([["RPC URL 1", "HTTP 503"]]);
  expect(onRequest).toHaveBeenCalledTimes(9);
  expect(onRequest).toHaveBeenCalledWith({
    chainId: 31337,
    method: "eth_getBlockByNumber",
    purpose: "member",
    outcome: "error",
  });
});

test("a block or state that one URL lacks comes from the next", async () => {
  await rig.node.mine(10);
  const { number } = await rig.node.head();
  const { chain } = await connectForTest([rig.proxy.url, rig.url]);
  rig.proxy.faults = { lagBlocks: 2, keptStates: 2 };
  expect(await chain.block(number)).toMatchObject({ number });
  expect(await chain.block(number + 1)).toBeNull();
  expect(await chain.request("eth_getCode", [ALICE, "0x1"])).toBe("0x");
});

test("a URL whose head has stood still for a minute gives way to the next", async () => {
  await rig.node.mine(5);
  const { number } = await rig.node.head();
  const { chain } = await connectForTest([rig.proxy.url, rig.url]);
  rig.proxy.faults.lagBlocks = 3;
  expect((await latest(chain)).number).toBe(number - 3);
  vi.spyOn(performance, "now").mockReturnValue(performance.now() + 61_000);
  await latest(chain);
  expect((await latest(chain)).number).toBe(number);
});

test("a node that keeps failing is given up after four tries, in words without its URL or key", async () => {
  const url = `${rig.proxy.url.replace("://", "://operator:hunter2@")}/v2/SecretKey123?apikey=OtherSecret`;
  const onProblem = vi.fn();
  const { chain, chains } = await connectForTest([url], { onProblem });
  rig.proxy.faults.intercept = () => ({
    status: 500,
    message: `bad gateway for ${url}; key secretkey123, OtherSecret`,
  });
  const error = await chain.block(0).catch((error) => error);
  expect(error).toBeInstanceOf(RpcUnavailable);
  expect(error.message).toContain("RPC URL 1: bad gateway for [hidden]");
  expect(rig.proxy.count("eth_getBlockByNumber")).toBe(4);
  const visible = inspect([error, onProblem.mock.calls, chains.endpoints(), chains, chain], { depth: 9 });
  expect(visible).not.toMatch(/secret|hunter2|127\.0\.0\.1/i);
});

test("a long Retry-After is obeyed, and callers are not kept waiting for it", async () => {
  const { chain } = await connectForTest([rig.proxy.url]);
  rig.proxy.faults.intercept = () => ({ status: 429, message: "slow down", retryAfter: "50" });
  await expect(chain.block(0)).rejects.toThrow("slow down");
  await expect(chain.block(0)).rejects.toThrow(RpcUnavailable);
  expect(rig.proxy.count("eth_getBlockByNumber")).toBe(1);
});

test("a burst is slowed to the node's rate limit, and none of it fails", async () => {
  const { chain } = await connectForTest([rig.proxy.url]);
  rig.proxy.faults.perSecond = 20;
  const answers = await Promise.all(Array.from({ length: 60 }, () => chain.request("eth_chainId", [])));
  expect(answers).toEqual(Array(60).fill("0x7a69"));
  expect(rig.proxy.count()).toBeLessThan(120);
});

test("a setting that is no URL is refused by its place, not its text", async () => {
  const error = await connectChains([rig.url, "example.invalid/SecretKey123"]).catch((error) => error);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(/^RPC URL 2 is not a URL/);
  expect(inspect(error)).not.toContain("SecretKey123");
});

test("a refused transaction is not retried, and a refusal after a lost reply is not believed", async () => {
  const wallet = walletOf(ALICE);
  const raw = await wallet.signTransaction({
    to: ALICE,
    nonce: 0,
    gasLimit: 21_000,
    gasPrice: 10n ** 10n,
    chainId: 31337,
  });
  rig.proxy.faults.intercept = failFirst(1, "lost-reply");
  await expect(rig.chain.request("eth_sendRawTransaction", [raw])).rejects.toThrow(RpcUnavailable);
  expect(await rig.node.rpc("eth_getTransactionCount", ALICE, "latest")).toBe("0x1");

  rig.proxy.calls = [];
  const error = await rig.chain.request("eth_sendRawTransaction", [raw]).catch((error) => error);
  expect(error).toBeInstanceOf(RpcRefused);
  expect(error).toMatchObject({ code: -32000, message: expect.stringMatching(/nonce too low/i) });
  expect(rig.proxy.count()).toBe(1);
});

test("a call whose sender cannot pay its value counts as reverted", async () => {
  rig.proxy.faults.intercept = () => ({ message: "insufficient funds for gas * price + value: have 0 want 1" });
  await expect(rig.chain.call({ to: ALICE, data: "0x", value: 1n })).rejects.toThrow(Reverted);
});

test("at most sixteen requests are in flight, two of them history, and history goes last", async () => {
  const held = [];
  rig.proxy.faults.intercept = () => new Promise((release) => held.push(release));
  const scan = () => Array.fromAsync(rig.chain.logs({ addresses: [], topics: [], from: 0, to: 0, background: true }));
  const all = [scan(), scan(), scan(), ...Array.from({ length: 20 }, () => rig.chain.request("eth_blockNumber", []))];
  await expect.poll(() => held.length).toBe(16);
  for (let released = 0; released < 6; released++) {
    held[released]();
    await expect.poll(() => held.length).toBe(17 + released);
  }
  expect(rig.proxy.count("eth_blockNumber")).toBeGreaterThanOrEqual(20);
  expect(rig.proxy.count("eth_getLogs")).toBeLessThanOrEqual(2);
  rig.proxy.faults = {};
  for (const release of held) release();
  await Promise.all(all);
});

test("block times are measured once, for the chain and for the one beneath it", async () => {
  await rig.node.rpc("hardhat_mine", "0x1770", "0x3");
  rig.proxy.faults.l1BlockNumber = l1BlockNumber;
  const { chain } = await connectForTest([rig.proxy.url]);
  expect(await chain.blockSeconds()).toEqual({ own: 3, l1: 12 });
  await chain.blockSeconds();
  expect(rig.proxy.count("eth_getBlockByNumber")).toBe(2);
});
