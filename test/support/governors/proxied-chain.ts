import { afterAll, afterEach, beforeAll, onTestFinished } from "vitest";
import type { Block, Call, Chain, Chains, Log, LogQuery } from "../../../chain/chain.ts";
import { connectChains } from "../../../chain/connect.ts";
import { Reverted } from "../../../chain/errors.ts";
import { explainRevert } from "../../../chain/explain-revert.ts";
import { type LocalChain, startLocalChain } from "../../../sandbox/local-chain.ts";
import { type RpcProxy, startRpcProxy } from "../rpc-proxy.ts";
import { type TestNode, testNode } from "./node.ts";

interface ProxiedChain {
  /** The node itself, past the proxy. */
  url: string;
  node: TestNode;
  proxy: RpcProxy;
  /** Gavel's client, through the proxy. */
  chain: Chain;
}

/** One local chain behind one proxy for a whole test file. Faults and counts are cleared after each test. */
export function useProxiedChain(): ProxiedChain {
  const rig = {} as ProxiedChain;
  let local: LocalChain;
  let chains: Chains;
  beforeAll(async () => {
    local = await startLocalChain();
    const proxy = await startRpcProxy(local.url);
    chains = await connectChains([proxy.url]);
    proxy.calls = [];
    Object.assign(rig, { url: local.url, node: testNode(local.url), proxy, chain: chains.get(31337) });
  });
  afterEach(() => {
    Object.assign(rig.proxy, { faults: {}, calls: [] });
  });
  afterAll(async () => {
    chains.close();
    await rig.proxy.close();
    await local.close();
  });
  return rig;
}

/** A client of one test's own, which has learnt nothing yet and is closed when the test ends. */
export async function connectForTest(...args: Parameters<typeof connectChains>) {
  const chains = await connectChains(...args);
  onTestFinished(() => chains.close());
  return { chains, chain: chains.list()[0] as Chain };
}

/** A second proxy, closed when the test ends. */
export async function proxyForTest(...args: Parameters<typeof startRpcProxy>): Promise<RpcProxy> {
  const proxy = await startRpcProxy(...args);
  onTestFinished(() => proxy.close());
  return proxy;
}

export async function allLogs(chain: Chain, query: LogQuery): Promise<Log[]> {
  return (await Array.fromAsync(chain.logs(query))).flatMap((page) => page.logs);
}

export async function latest(chain: Chain): Promise<Block> {
  return (await chain.block("latest")) as Block;
}

/** Why a dry run of the call fails. Throws if it does not. */
export async function refusalOf(chain: Chain, from: string, call: Call) {
  const outcome = await chain.call({ ...call, from }).catch((error: unknown) => error);
  if (outcome instanceof Reverted) return explainRevert(outcome);
  throw new Error(`The call did not revert: ${outcome}`);
}
