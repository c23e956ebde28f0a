import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Chains } from "./chain.ts";
import { type Endpoint, type EndpointOptions, openEndpoint } from "./rpc/endpoint.ts";
import { Fault } from "./rpc/fault.ts";
import { parseQuantity } from "./rpc/parse.ts";
import { createPooledChain, type PooledChain } from "./rpc/pooled-chain.ts";

const TIMEOUT_MS = 8_000;
const START_UP_MS = 4_000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 30_000;

/**
 * Asks each URL for its chain and groups them. Resolves once each has answered or failed, within a few seconds.
 * Those that failed are tried again until they answer or `close` is called.
 */
export async function connectChains(urls: string[], options: Partial<EndpointOptions> = {}): Promise<Chains> {
  const timeoutMs = options.timeoutMs ?? TIMEOUT_MS;
  const endpoints = urls.map((url, index) => openEndpoint(`RPC URL ${index + 1}`, url, { ...options, timeoutMs }));
  const chains = new Map<number, PooledChain>();
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);

  async function identify(endpoint: Endpoint, retryMs = FIRST_RETRY_MS): Promise<void> {
    try {
      const id = await endpoint.send("eth_chainId", [], parseQuantity);
      const pooled = chains.get(id) ?? createPooledChain(id, timeoutMs, signal);
      endpoint.chainId = id;
      chains.set(id, pooled);
      pooled.use(endpoints.filter(({ chainId }) => chainId === id));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      sleep(Math.max(retryMs, endpoint.pace.quietUntil - Date.now()), undefined, { signal }).then(
        () => identify(endpoint, Math.min(retryMs * 2, LAST_RETRY_MS)),
        () => {},
      );
    }
  }

  const firstTries = Promise.all(endpoints.map((endpoint) => identify(endpoint)));
  await Promise.race([firstTries, sleep(START_UP_MS, undefined, { ref: false })]);

  return {
    list() {
      const ids = new Set(endpoints.map(({ chainId }) => chainId));
      return [...ids].flatMap((id) => (id === null ? [] : (chains.get(id)?.chain ?? [])));
    },
    get: (id) => chains.get(id)?.chain,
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
  };
}
