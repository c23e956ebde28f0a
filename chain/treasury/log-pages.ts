import type { Address } from "../../governance/hex.ts";
import type { Chain, LogPage, LogQuery } from "../chain.ts";
import { HistoryPruned, RpcRefused } from "../errors.ts";
import { inOrder } from "../order-logs.ts";
import { toQuantity } from "../rpc/parse.ts";

/** Logs of these contracts, or of all if there are none, that match any of the filters. */
export interface LogSearch {
  addresses: Address[];
  filters: LogQuery["topics"][];
}

/** The newest blocks of a range, as many as the node will answer for in one request per filter. */
export async function newestPage(chain: Chain, search: LogSearch, from: number, to: number): Promise<LogPage> {
  const merged: LogPage = { from, to, logs: [] };
  for (const topics of search.filters) {
    const query = { addresses: search.addresses, topics, from: merged.from, to, newestFirst: true, background: true };
    for await (const page of chain.logs({ ...query, knownAt: 0 })) {
      merged.from = page.from;
      merged.logs = merged.logs.filter((log) => log.blockNumber >= page.from).concat(page.logs);
      break;
    }
  }
  return { ...merged, logs: inOrder(merged.logs) };
}

/** Whether the node refuses a query without addresses, and takes the same one with them. */
export async function requiresAddresses(chain: Chain, { addresses, filters }: LogSearch, block: number) {
  const filter = { fromBlock: toQuantity(block), toBlock: toQuantity(block), topics: filters[0] };
  try {
    await chain.request("eth_getLogs", [filter]);
    return false;
  } catch (error) {
    if (!(error instanceof RpcRefused)) throw error;
    await chain.request("eth_getLogs", [{ ...filter, address: addresses.slice(0, 1) }]);
    return true;
  }
}

/** `null` if the node has thrown away the blocks or the state that were asked for. */
export function unlessPruned<Answer>(asking: Promise<Answer>): Promise<Answer | null> {
  return asking.catch((error: unknown) => {
    if (error instanceof HistoryPruned) return null;
    throw error;
  });
}
