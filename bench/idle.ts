import { setTimeout as sleep } from "node:timers/promises";
import { defaultPollMs, describeChain } from "../chain/known-chains.ts";
import { type RpcProxy, startRpcProxy } from "../test/support/rpc-proxy.ts";
import { deployCrowdedDao, deployGovernors, mineBlocks } from "./support/crowd.ts";
import { count } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { ticks } from "./support/timing.ts";

const POLL_MS = 200;
const POLLS = 20;
/** For 30 s after a block, Gavel looks again in case the node was late with its logs. */
const SETTLE_MS = 31_000;
const MONTH_MS = 30 * 86_400_000;
const [ETHEREUM, BASE] = [1, 8453];

/** The calls in each whole poll since the last time of asking. Every poll begins by asking for the latest block. */
function callsPerPoll({ calls }: RpcProxy): number[] {
  const starts = calls
    .splice(0)
    .flatMap(({ method, params }, index) => (method === "eth_getBlockByNumber" && params[0] === "latest" ? index : []));
  if (starts.length < 2) throw new Error("Gavel did not poll.");
  return starts.slice(1).map((start, index) => start - (starts[index] ?? 0));
}

export async function measureIdle(bench: Bench): Promise<Row[]> {
  await using cleanUp = new AsyncDisposableStack();
  const node = cleanUp.use(await startNode());
  const dao = await deployCrowdedDao(node.url, 1);
  const many = await deployGovernors(dao, bench.size(1000));

  // Side by side, since a count of calls does not depend on how busy the machine is.
  const proxies: RpcProxy[] = [];
  for (const governors of [[dao.governor], many]) {
    const proxy = cleanUp.adopt(await startRpcProxy(node.url), (it) => it.close());
    const site = cleanUp.use(await startSite());
    await seedFollows(site, { rpcUrl: node.url, dao, governors });
    await (await site.start({ RPC_URL: proxy.url, POLL_INTERVAL_MS: `${POLL_MS}` })).historyLoaded(100);
    proxies.push(proxy);
  }

  /** The polls of each Gavel, while this many blocks are mined in every other one. */
  async function pollsWith(blocks: number): Promise<number[][]> {
    for (const { calls } of proxies) calls.length = 0;
    for await (const _ of ticks(2 * POLL_MS, POLLS / 2)) await mineBlocks(dao, blocks);
    await sleep(2 * POLL_MS);
    return proxies.map(callsPerPoll);
  }

  const most = (polls: number[][]) => polls.map((calls) => Math.max(...calls));
  const oneBlock = most(await pollsWith(1));
  const several = most(await pollsWith(3));
  await sleep(SETTLE_MS);
  const secondLooks = proxies.map((proxy) => proxy.count("eth_getLogs"));
  const none = most(await pollsWith(0));

  const rowOf = (when: string, allowed: number, [one = 0, all = 0]: number[], note = ""): Row => ({
    measure: `RPC calls in an idle poll, ${when}`,
    target: allowed === 1 ? "1" : `At most ${allowed}`,
    result: `${one} for 1 DAO, ${all} for ${count(many.length)}${note}`,
    holds: Math.max(one, all) <= allowed,
  });
  const monthly = (chainId: number, calls: number[]) =>
    `${count((MONTH_MS / defaultPollMs(chainId)) * Math.max(...calls))} on ${describeChain(chainId).name}`;
  return [
    rowOf("no new block", 1, none, `, after ${Math.max(...secondLooks)} more in all in the 30 s after the last block`),
    rowOf("one new block", 3, oneBlock),
    rowOf("several new blocks", 3, several),
    figure("RPC calls in 30 idle days, at the defaults", `${monthly(ETHEREUM, oneBlock)}, ${monthly(BASE, several)}`),
  ];
}
