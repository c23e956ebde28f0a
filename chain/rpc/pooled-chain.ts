import type { Chain } from "../chain.ts";
import { Reverted } from "../errors.ts";
import { createBlockTimer } from "./block-seconds.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault } from "./fault.ts";
import { parseHex, toQuantity } from "./parse.ts";
import { createPool } from "./pool.ts";
import { createBlockReader } from "./read-block.ts";
import { createLogScanner } from "./scan-logs.ts";

const CANNOT_PAY = /insufficient (funds|balance)|enough funds/i;

export interface PooledChain {
  chain: Chain;
  /** Gives the chain its URLs, best first. Call it again when another one comes to life. */
  use(endpoints: Endpoint[]): void;
}

/** A `Chain` over any number of URLs. */
export function createPooledChain(id: number, timeoutMs: number, closing: AbortSignal): PooledChain {
  const pool = createPool(id, timeoutMs, closing);
  const block = createBlockReader(pool);
  const listeners = new Set<() => void>();

  function announceHead(): void {
    for (const listener of listeners) listener();
  }

  function watchHeads(): void {
    for (const endpoint of pool.endpoints) endpoint.watchHeads?.(listeners.size > 0 ? announceHead : null);
  }

  const chain: Chain = {
    id,
    block,
    logs: createLogScanner(pool),
    blockSeconds: createBlockTimer(block),
    request<Result>(method: string, params: unknown[]) {
      const options = { refusable: true, writes: method.startsWith("eth_send") };
      return pool.run((endpoint) => endpoint.send(method, params, (result) => result as Result), options);
    },
    call({ to, data, from, value }, atBlock) {
      const call = { to, data, from, value: value ? toQuantity(value) : undefined };
      const params = [call, atBlock === undefined ? "latest" : toQuantity(atBlock)];
      return pool.run((endpoint) =>
        endpoint.send("eth_call", params, parseHex).catch((error: unknown) => {
          // The node stops such a call before it runs, but to the caller it is one more reason that it would fail.
          const unpaid = value && error instanceof Fault && CANNOT_PAY.test(error.message);
          throw unpaid ? new Reverted("0x", "insufficient funds") : error;
        }),
      );
    },
    onNewHead(listener) {
      const own = () => listener();
      listeners.add(own);
      watchHeads();
      return () => {
        listeners.delete(own);
        watchHeads();
      };
    },
  };

  return {
    chain,
    use(endpoints) {
      pool.endpoints.splice(0, pool.endpoints.length, ...endpoints);
      watchHeads();
    },
  };
}
