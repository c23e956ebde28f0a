import { toQuantity } from "ethers";
import { type Answer, ARCHIVE_ONLY, type Faults, overCap, type RpcCall } from "./faults.ts";
import { addressesOf, cut, type Log, type LogQuery, numberPerTransaction, renumbered } from "./logs.ts";
import { ask, blockAt, read } from "./upstream.ts";

interface Receipt {
  blockNumber: string;
  logs: Log[];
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
  const { lagBlocks = 0, hiddenLogBlocks = 0, keptStates, keptLogs } = faults;
  const needsHead = lagBlocks > 0 || hiddenLogBlocks > 0 || keptStates !== undefined || keptLogs !== undefined;
  const head = needsHead ? Math.max(Number(await read(upstream, "eth_blockNumber")) - lagBlocks, 0) : null;

  if (method === "eth_getLogs") return logs(faults, upstream, params[0] as LogQuery, head);
  if (method === "eth_blockNumber" && head !== null) return { result: toQuantity(head) };

  const place = method === "eth_getBlockByNumber" ? 0 : BLOCK_PARAMETER[method];
  let sent = params;
  if (place !== undefined && head !== null && params[place] !== "pending") {
    const block = params[place] === "latest" || params[place] === undefined ? head : Number(params[place]);
    if (block > head) return place === 0 ? { result: null } : { failure: { message: "header not found" } };
    if (place > 0 && keptStates !== undefined && block <= head - keptStates) {
      return {
        failure: faults.overStateAge ?? { message: "missing trie node 5f1c (path ) state 0x5f1c is not available" },
      };
    }
    if (!Number.isNaN(block)) sent = Object.assign([...params], { [place]: toQuantity(block) });
  }

  const answer = await ask(upstream, method, sent);
  if (method.includes("Receipt") && answer.result) return receipts(faults, answer.result as Receipt | Receipt[], head);
  if (!faults.l1BlockNumber || !method.startsWith("eth_getBlockBy") || !answer.result) return answer;
  const block = answer.result as { number: string };
  return { result: { ...block, l1BlockNumber: toQuantity(faults.l1BlockNumber(Number(block.number))) } };
}

async function logs(faults: Faults, upstream: string, query: LogQuery, head: number | null): Promise<Answer> {
  const { maxBlocks = Infinity, maxAddresses = Infinity, maxResults = Infinity, emptyOver = Infinity } = faults;
  const [from, to] = await rangeOf(upstream, query, head);
  if (to - from + 1 > maxBlocks || addressesOf(query).length > maxAddresses) return overCap(faults);
  if (isTooOld(faults, from, head)) return { failure: faults.overAge ?? ARCHIVE_ONLY };
  if (to - from + 1 > emptyOver || to < (faults.emptyBelow ?? 0)) return { result: [] };

  if (faults.staleLogs) return { result: faults.staleLogs };
  const answer = await ask(upstream, "eth_getLogs", [query]);
  if (!Array.isArray(answer.result)) return answer;
  const newest = (head ?? Infinity) - (faults.hiddenLogBlocks ?? 0);
  const found = (answer.result as Log[]).filter((log) => Number(log.blockNumber) <= newest);
  if (found.length > maxResults) return overCap(faults);
  return { result: await renumbered(faults, upstream, cut(faults, found)) };
}

/** A query may name its blocks by tag or by hash, and the caps hold all the same. */
async function rangeOf(upstream: string, query: LogQuery, head: number | null): Promise<[number, number]> {
  if (query.blockHash) {
    const block = await read<{ number: string } | null>(upstream, "eth_getBlockByHash", query.blockHash, false);
    return [Number(block?.number), Number(block?.number)];
  }
  async function numberOf(tag = "latest"): Promise<number> {
    if (tag.startsWith("0x")) return Number(tag);
    return tag === "earliest" ? 0 : (head ?? Number((await blockAt(upstream, "latest"))?.number));
  }
  return [await numberOf(query.fromBlock), await numberOf(query.toBlock)];
}

function receipts(faults: Faults, found: Receipt | Receipt[], head: number | null): Answer {
  if ([found].flat().some(({ blockNumber }) => isTooOld(faults, Number(blockNumber), head))) {
    return { failure: faults.overAge ?? ARCHIVE_ONLY };
  }
  if (!faults.logIndexPerTransaction) return { result: found };
  const renumber = (receipt: Receipt) => ({ ...receipt, logs: numberPerTransaction(receipt.logs) });
  return { result: Array.isArray(found) ? found.map(renumber) : renumber(found) };
}

function isTooOld({ keptLogs = Infinity }: Faults, block: number, head: number | null): boolean {
  return head !== null && head - block > keptLogs;
}
