import type { Hex } from "../../governance/hex.ts";
import type { Call, Chain } from "../chain.ts";
import { Reverted } from "../errors.ts";
import type { Purpose } from "../purpose.ts";
import { askReceipts } from "./ask-logs.ts";
import { createBlockTimer } from "./block-seconds.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault } from "./fault.ts";
import { widestSpan } from "./log-span.ts";
import { openFeed } from "./open-feed.ts";
import { parseHex, toQuantity } from "./parse.ts";
import { createPool, type Line, type Pool, type Shared } from "./pool.ts";
import { readBlock } from "./read-block.ts";
import { scanLogs } from "./scan-logs.ts";

const CANNOT_PAY = /insufficient (funds|balance)|enough funds/i;
const READS_STATE = /^eth_get(Code|Balance|TransactionCount|StorageAt)$/;

/** Runs a read of the state at `block`, first on a URL that has not been found to lack state that old. */
function atState<Result>(pool: Pool, block: number, read: (line: Line) => Promise<Result>, refusable = false) {
  async function attempt(line: Line): Promise<Result> {
    const { pruned } = line.endpoint.abilities;
    try {
      return await read(line);
    } catch (fault) {
      if (fault instanceof Fault && fault.kind === "pruned" && block > pruned.state) pruned.state = block;
      throw fault;
    }
  }
  return pool.run(attempt, { refusable, handicap: ({ abilities }) => Number(block <= abilities.pruned.state) });
}

function request<Result>(pool: Pool, method: string, params: unknown[]): Promise<Result> {
  const send = (line: Line) => line.send(method, params, (result) => result as Result);
  if (READS_STATE.test(method)) return atState(pool, Number(params.at(-1)), send, true);
  return pool.run(send, { refusable: true, writes: method.startsWith("eth_send") });
}

function call(pool: Pool, { to, data, from, value }: Call, atBlock?: number): Promise<Hex> {
  const tag = atBlock === undefined ? "latest" : toQuantity(atBlock);
  const params = [{ to, data, from, value: value ? toQuantity(value) : undefined }, tag];
  return atState(pool, Number(tag), (line) =>
    line.send("eth_call", params, parseHex).catch((error: unknown) => {
      // The node stops such a call before it runs, but to the caller it is one more reason that it would fail.
      const unpaid = value && error instanceof Fault && CANNOT_PAY.test(error.message);
      throw unpaid ? new Reverted("0x", "insufficient funds") : error;
    }),
  );
}

/** A `Chain` over any number of URLs, which may come to life later. */
export function createPooledChain(shared: Shared): Chain {
  const views = new Map<Purpose, Chain>();
  const timeBlocks = createBlockTimer();

  function chainFor(purpose: Purpose): Chain {
    const known = views.get(purpose);
    if (known) return known;
    const pool = createPool(shared, purpose);
    const chain: Chain = {
      id: shared.chainId,
      budget: shared.budget,
      for: chainFor,
      request: (method, params) => request(pool, method, params),
      block: (tag) => readBlock(pool, tag),
      call: (asked, atBlock) => call(pool, asked, atBlock),
      logs: (query) => scanLogs(pool, query),
      receiptLogs: (filter, block) =>
        pool.run((line) => askReceipts(line, filter, block), {
          handicap: ({ abilities }: Endpoint) => Number(block <= abilities.pruned.logs),
        }),
      logSpan: (from, wanted) => widestSpan(pool, from, wanted),
      feed: (kind, filter, onNews) => openFeed(pool, kind, filter, onNews),
      blockSeconds: () => timeBlocks(chain.block),
    };
    views.set(purpose, chain);
    return chain;
  }

  return chainFor("member");
}
