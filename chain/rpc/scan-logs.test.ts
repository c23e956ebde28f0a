import { toBeHex } from "ethers";
import { beforeAll, expect, test } from "vitest";
import { allLogs, connectForTest, proxyForTest, useProxiedChain } from "../../test/support/governors/proxied-chain.ts";
import type { LogQuery } from "../chain.ts";
import { HistoryPruned, RpcUnavailable } from "../errors.ts";
import { MAX_REPLY_BYTES } from "./transport.ts";

/** Emits as many empty logs as the first word of its calldata says. */
const EMITTER_CODE = "0x5f355b80156012575f5fa0600190036002565b00";
const EMITTERS = [toBeHex(0xa000, 20), toBeHex(0xb000, 20)];
const rig = useProxiedChain();
const expected = [];
let query: LogQuery;

async function emit(emitter, count) {
  const [from] = await rig.node.rpc("eth_accounts");
  return Number((await rig.node.send(from, { to: emitter, data: toBeHex(count, 32) })).blockNumber);
}

const places = (logs) => logs.map(({ blockNumber, logIndex }) => `${blockNumber}/${logIndex}`);
const spans = (proxy = rig.proxy) =>
  proxy.calls
    .filter(({ method }) => method === "eth_getLogs")
    .map(({ params: [{ fromBlock, toBlock }] }) => toBlock - fromBlock + 1);

beforeAll(async () => {
  for (const emitter of EMITTERS) await rig.node.rpc("hardhat_setCode", emitter, EMITTER_CODE);
  for (let i = 0; i < 30; i++) {
    const block = await emit(EMITTERS[i % 2], 2);
    expected.push(`${block}/0`, `${block}/1`);
    await rig.node.mine(i % 3 === 0 ? 0 : 100);
  }
  query = { addresses: EMITTERS, topics: [], from: 0, to: (await rig.node.head()).number };
});

test.each([
  [
    "Alchemy's free plan",
    10,
    {
      status: 400,
      code: -32600,
      message: "Under the Free tier plan, you can make eth_getLogs requests with up to a 10 block range.",
    },
    215,
  ],
  ["QuickNode", 200, { status: 413, code: -32614, message: "eth_getLogs is limited to a 200 range" }, 14],
  ["Ankr", 300, { code: -32600, message: "block range is too wide" }, 16],
  ["Base", 300, { status: 503, message: "no backend is currently healthy to serve traffic" }, 24],
  ["a node that says only 'limit exceeded'", 450, { code: -32005, message: "limit exceeded" }, 20],
  ["words never seen before", 77, { code: 4242, message: "Das geht leider nicht" }, 42],
  ["a misleading number", 300, { message: "error 2, see the manual" }, 24],
  ["a gateway's error page", 300, "503", 24],
  ["a connection that is cut", 300, "cut", 24],
])("a cap on blocks is learnt from %s", async (_, maxBlocks, overCap, mostRequests) => {
  rig.proxy.faults = { maxBlocks, overCap };
  const { chain } = await connectForTest([rig.proxy.url]);
  expect(places(await allLogs(chain, query))).toEqual(expected);
  expect(spans().length).toBeLessThanOrEqual(mostRequests);
});

test("a node that only hangs on wide ranges is still read", async () => {
  rig.proxy.faults = { maxBlocks: 96, overCap: "hang" };
  const { chain } = await connectForTest([rig.proxy.url], { timeoutMs: 1000 });
  const logs = await allLogs(chain, { ...query, to: 120 });
  expect(spans()[0]).toBeGreaterThan(96);
  expect(places(logs)).toEqual(expected.filter((place) => Number.parseInt(place, 10) <= 120));
});

test("a reply too large to read is asked for in much smaller parts", async () => {
  rig.proxy.faults = { maxBlocks: 60, overCap: { message: "x".repeat(MAX_REPLY_BYTES) } };
  const { chain } = await connectForTest([rig.proxy.url]);
  await allLogs(chain, { ...query, to: 79 });
  expect(spans().slice(0, 2)).toEqual([80, 10]);
});

test("the range goes down to one block, is remembered, and grows back when the cap is lifted", async () => {
  rig.proxy.faults.maxBlocks = 1;
  const { chain } = await connectForTest([rig.proxy.url]);
  expect(places(await allLogs(chain, { ...query, to: 20 }))).toEqual(expected.slice(0, 4));
  rig.proxy.calls = [];
  await allLogs(chain, { ...query, to: 1 });
  expect(spans()).toEqual([1, 1]);

  rig.proxy.faults = {};
  expect(places(await allLogs(chain, query))).toEqual(expected);
  expect(Math.max(...spans())).toBeGreaterThan(500);
  expect(spans().length).toBeLessThan(25);
});

test("pages come newest first without gap or overlap, each in the chain's order", async () => {
  rig.proxy.faults.maxResults = 5;
  const { chain } = await connectForTest([rig.proxy.wsUrl]);
  const pages = (await Array.fromAsync(chain.logs({ ...query, newestFirst: true }))).reverse();
  expect(pages.map(({ from }) => from)).toEqual([0, ...pages.slice(0, -1).map(({ to }) => to + 1)]);
  expect(pages.at(-1).to).toBe(query.to);
  expect(places(pages.flatMap(({ logs }) => logs))).toEqual(expected);
});

test.each([{ message: "exceed max addresses or topics per search position" }, { message: "nope" }, "503"])(
  "a long list of addresses is split when the node says %j",
  async (overCap) => {
    rig.proxy.faults = { maxAddresses: 300, overCap };
    const others = Array.from({ length: 998 }, (_, i) => toBeHex(0xc0000 + i, 20));
    const { chain } = await connectForTest([rig.proxy.url]);
    const wide = { ...query, addresses: [EMITTERS[1], ...others, EMITTERS[0]] };
    expect(places(await allLogs(chain, wide))).toEqual(expected);
    expect(spans().length).toBeLessThan(overCap === "503" ? 300 : 60);
  },
);

test("a thousand addresses in one new block cost one request", async () => {
  const addresses = Array.from({ length: 1000 }, (_, i) => toBeHex(0xc0000 + i, 20));
  await allLogs(rig.chain, { ...query, addresses, from: query.to });
  expect(rig.proxy.count()).toBe(1);
});

test("an outage fails the scan and teaches it nothing", async () => {
  const { chain } = await connectForTest([rig.proxy.url]);
  rig.proxy.faults.intercept = () => "503";
  await expect(allLogs(chain, query)).rejects.toThrow(RpcUnavailable);
  Object.assign(rig.proxy, { faults: {}, calls: [] });
  await allLogs(chain, query);
  expect(spans()[0]).toBe(100);
});

test("each URL keeps its own cap when one takes over from another", async () => {
  const spare = await proxyForTest(rig.url, { maxBlocks: 100 });
  const { chain } = await connectForTest([rig.proxy.url, spare.url]);
  rig.proxy.faults.intercept = () => (spans().length > 1 ? "cut" : undefined);
  expect(places(await allLogs(chain, query))).toEqual(expected);
  expect(spans(spare).length).toBeGreaterThan(10);
});

test("a pruned node gives every log that it still has, then says that the rest is gone", async () => {
  const pruned = { code: 4444, message: "pruned history unavailable" };
  rig.proxy.faults.intercept = ({ params }) => (params[0]?.fromBlock < 1000 ? pruned : undefined);
  const { chain } = await connectForTest([rig.proxy.url]);
  let reached = 0;
  const scan = async () => {
    for await (const page of chain.logs({ ...query, newestFirst: true })) reached = page.from;
  };
  await expect(scan()).rejects.toThrow(HistoryPruned);
  expect(reached).toBe(1000);
});

test("nothing is lost or repeated when a fifth of all requests fail", async () => {
  const { chain } = await connectForTest([rig.proxy.url]);
  const faults = ["429", "503", "cut", "garbage", { message: "internal error" }, { message: "eh?" }];
  rig.proxy.faults = { maxBlocks: 150, random: { seed: 7, rate: 0.2, faults } };
  expect(places(await allLogs(chain, query))).toEqual(expected);
  expect(rig.proxy.dealt).toBeGreaterThan(3);
});

test("pages shrink where logs are dense, so that memory stays flat", async () => {
  const from = (await rig.node.head()).number + 1;
  for (let i = 0; i < 8; i++) {
    await emit(EMITTERS[0], 1000);
    await rig.node.mine(24);
  }
  const { chain } = await connectForTest([rig.url]);
  const pages = await Array.fromAsync(chain.logs({ ...query, from, to: from + 199 }));
  expect(pages.map(({ logs }) => logs.length)).toEqual([4000, 2000, 2000]);
});

test.each([
  ["no log at all", { keptLogs: 40, knownBefore: 31, after: 50 }],
  ["the known log, but not the blocks before it", { keptLogs: 60, knownBefore: 0, after: 9 }],
])(
  "a node that answers wide ranges with nothing is caught, though at first it had %s",
  async (_, { keptLogs, knownBefore, after }) => {
    const first = await emit(EMITTERS[0], 1);
    await rig.node.mine(30);
    const hidden = await emit(EMITTERS[1], 1);
    await rig.node.mine(60);
    const gap = { ...query, from: first + 1, to: hidden + after, knownAt: hidden - knownBefore, newestFirst: true };
    const { chain } = await connectForTest([rig.proxy.url]);
    rig.proxy.faults = { maxBlocks: 20, emptyOver: 8, keptLogs };
    const found = [];
    async function readOn() {
      for await (const page of chain.logs({ ...gap })) {
        found.push(...page.logs);
        gap.to = page.from - 1;
      }
    }
    await expect(readOn()).rejects.toThrow(HistoryPruned);
    rig.proxy.faults.keptLogs = undefined;
    await readOn();
    expect(places(found)).toEqual([`${hidden}/0`]);
  },
);

test("a node that answers wide ranges with nothing is caught, though it once gives nothing for the known block", async () => {
  const knownAt = await emit(EMITTERS[0], 1);
  await rig.node.mine(30);
  const hidden = await emit(EMITTERS[1], 1);
  await rig.node.mine(60);
  const { chain } = await connectForTest([rig.proxy.url]);
  let lies = 0;
  function intercept({ method, params: [filter] }) {
    const isLie = method === "eth_getLogs" && Number(filter.toBlock) === knownAt && lies++ === 0;
    rig.proxy.faults.emptyBelow = isLie ? 1e9 : 0;
  }
  rig.proxy.faults = { maxBlocks: 20, emptyOver: 8, intercept };
  const gap = { ...query, from: knownAt + 1, to: hidden + 50, knownAt, newestFirst: true };
  expect(places(await allLogs(chain, gap))).toEqual([`${hidden}/0`]);
  expect(lies).toBeGreaterThan(0);
});

test("a node that answers wide ranges with nothing is caught, though it has dropped the log that was known", async () => {
  const knownAt = await emit(EMITTERS[0], 1);
  const { chain } = await connectForTest([rig.proxy.url]);
  await allLogs(chain, { ...query, from: knownAt, to: knownAt, knownAt });
  await rig.node.mine(100);
  const hidden = await emit(EMITTERS[1], 1);
  await rig.node.mine(30);
  const to = await emit(EMITTERS[0], 1);
  rig.proxy.faults = { emptyOver: 8, keptLogs: 60 };
  const found = await allLogs(chain, { ...query, from: hidden - 15, to, knownAt });
  expect(places(found)).toEqual([`${hidden}/0`, `${to}/0`]);
});
