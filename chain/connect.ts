import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Chain, Chains } from "./chain.ts";
import type { Purpose } from "./purpose.ts";
import { createBudget } from "./rpc/budget.ts";
import { type Endpoint, type EndpointOptions, openEndpoint } from "./rpc/endpoint.ts";
import { Fault } from "./rpc/fault.ts";
import { createGate } from "./rpc/gate.ts";
import { parseQuantity } from "./rpc/parse.ts";
import type { Shared } from "./rpc/pool.ts";
import { createPooledChain } from "./rpc/pooled-chain.ts";

const TIMEOUT_MS = 8_000;
const START_UP_MS = 4_000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 30_000;

export interface ConnectOptions extends Partial<EndpointOptions> {
  /** The most requests a day to each chain. */
  dailyCalls?: number | undefined;
  /** The clock that they are counted by. */
  uptime?(): number;
}

/**
 * Asks each URL for its chain and groups them. Resolves once each has answered or failed, within a few seconds.
 * Those that failed are tried again until they answer or `close` is called.
 */
export async function connectChains(urls: string[], options: ConnectOptions = {}): Promise<Chains> {
  const { dailyCalls, uptime = () => performance.now() } = options;
  const timeoutMs = options.timeoutMs ?? TIMEOUT_MS;
  const endpoints = urls.map((url, index) => openEndpoint(`RPC URL ${index + 1}`, url, { ...options, timeoutMs }));
  const chains = new Map<number, { shared: Shared; chain: Chain }>();
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);

  function openChain(chainId: number) {
    const budget = dailyCalls === undefined ? null : createBudget(dailyCalls, uptime);
    const shared: Shared = { chainId, endpoints: [], gate: createGate(), budget, timeoutMs, closing: signal };
    return { shared, chain: createPooledChain(shared) };
  }

  async function identify(endpoint: Endpoint, retryMs = FIRST_RETRY_MS): Promise<void> {
    try {
      const id = await endpoint.send("live", "eth_chainId", [], parseQuantity);
      const opened = chains.get(id) ?? openChain(id);
      endpoint.chainId = id;
      chains.set(id, opened);
      const { budget, endpoints: inUse } = opened.shared;
      inUse.splice(0, inUse.length, ...endpoints.filter(({ chainId }) => chainId === id));
      budget?.count("live");
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      sleep(Math.max(retryMs, endpoint.pace.quietUntil - performance.now()), undefined, { signal }).then(
        () => identify(endpoint, Math.min(retryMs * 2, LAST_RETRY_MS)),
        () => {},
      );
    }
  }

  const firstTries = Promise.all(endpoints.map((endpoint) => identify(endpoint)));
  await Promise.race([firstTries, sleep(START_UP_MS, undefined, { ref: false })]);

  const chainsFor = (purpose: Purpose): Chains => ({
    for: chainsFor,
    list() {
      const ids = new Set(endpoints.map(({ chainId }) => chainId));
      return [...ids].flatMap((id) => (id === null ? [] : (chains.get(id)?.chain.for(purpose) ?? [])));
    },
    get: (id) => chains.get(id)?.chain.for(purpose),
    endpoints: () =>
      endpoints.map(({ label, chainId, problem }) => ({
        label,
        chainId,
        problem: problem ?? (chainId === null ? "no answer yet" : null),
      })),
    close() {
      closing.abort();
      for (const endpoint of endpoints) endpoint.close();
    },
  });
  return chainsFor("member");
}
