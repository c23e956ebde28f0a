import { toQuantity } from "ethers";
import { postJson } from "../post-json.ts";
import type { Failure, Faults, RpcCall } from "./faults.ts";

export type Answer = { result?: unknown; error?: unknown } | { failure: Failure };

interface LogFilter {
  fromBlock?: string;
  toBlock?: string;
  address?: string | string[];
}

/** Where each method that reads state takes its block. */
const BLOCK_PARAMETER: Record<string, number> = {
  eth_call: 1,
  eth_getCode: 1,
  eth_getBalance: 1,
  eth_getTransactionCount: 1,
  eth_getStorageAt: 2,
};

/** What a node with these standing faults would answer, given the sound one at `upstream`. */
export async function answerAs(faults: Faults, upstream: string, { method, params }: RpcCall): Promise<Answer> {
  const { lagBlocks = 0, hiddenLogBlocks = 0, keptStates } = faults;
  const needsHead = lagBlocks > 0 || hiddenLogBlocks > 0 || keptStates !== undefined;
  const head = needsHead ? Math.max(Number((await ask(upstream, "eth_blockNumber", [])).result) - lagBlocks, 0) : null;

  if (method === "eth_getLogs") return logs(faults, upstream, params[0] as LogFilter, head);
  if (method === "eth_blockNumber" && head !== null) return { result: toQuantity(head) };

  const place = method === "eth_getBlockByNumber" ? 0 : BLOCK_PARAMETER[method];
  let sent = params;
  if (place !== undefined && head !== null && params[place] !== "pending") {
    const block = params[place] === "latest" || params[place] === undefined ? head : Number(params[place]);
    if (block > head) return place === 0 ? { result: null } : { failure: { message: "header not found" } };
    if (place > 0 && keptStates !== undefined && block <= head - keptStates) {
      return { failure: { message: "missing trie node 5f1c (path ) state 0x5f1c is not available" } };
    }
    if (!Number.isNaN(block)) sent = Object.assign([...params], { [place]: toQuantity(block) });
  }

  const answer = await ask(upstream, method, sent);
  if (!faults.l1BlockNumber || !method.startsWith("eth_getBlockBy") || !answer.result) return answer;
  const block = answer.result as { number: string };
  return { result: { ...block, l1BlockNumber: toQuantity(faults.l1BlockNumber(Number(block.number))) } };
}

async function logs(faults: Faults, upstream: string, filter: LogFilter, head: number | null): Promise<Answer> {
  const { maxBlocks = Infinity, maxAddresses = Infinity, maxResults = Infinity, hiddenLogBlocks = 0 } = faults;
  const overCap = { failure: faults.overCap ?? { message: "the plan does not cover this", code: -32099 } };
  if (Number(filter.toBlock) - Number(filter.fromBlock) + 1 > maxBlocks) return overCap;
  if ([filter.address ?? []].flat().length > maxAddresses) return overCap;

  if (faults.staleLogs) return { result: faults.staleLogs };
  const answer = await ask(upstream, "eth_getLogs", [filter]);
  if (!Array.isArray(answer.result)) return answer;
  const result = answer.result.filter((log) => head === null || Number(log.blockNumber) <= head - hiddenLogBlocks);
  return result.length > maxResults ? overCap : { result };
}

async function ask(url: string, method: string, params: unknown[]): Promise<{ result?: unknown; error?: unknown }> {
  const reply = await postJson(url, { jsonrpc: "2.0", id: 1, method, params });
  const { result, error } = reply as { result?: unknown; error?: unknown };
  return { result, error };
}
