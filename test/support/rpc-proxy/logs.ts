import { toQuantity } from "ethers";
import type { Faults } from "./faults.ts";
import { read } from "./upstream.ts";

export interface Log {
  address: string;
  topics: string[];
  data: string;
  blockNumber: string;
  blockHash: string;
  transactionHash: string;
  logIndex: string;
  removed: boolean;
}

export interface LogQuery {
  fromBlock?: string;
  toBlock?: string;
  blockHash?: string;
  address?: string | string[];
  topics?: (string | string[] | null)[];
}

export const addressesOf = (query: LogQuery): string[] => [query.address ?? []].flat();

/** Whether the query asks for this log. A bound that is a tag excludes nothing. */
export function matches(query: LogQuery, log: Log): boolean {
  const allows = (wanted: string | string[] | null | undefined, value: string | undefined) => {
    const options = [wanted ?? []].flat();
    return options.length === 0 || options.some((option) => option.toLowerCase() === value?.toLowerCase());
  };
  const block = Number(log.blockNumber);
  if (block < Number(query.fromBlock) || block > Number(query.toBlock)) return false;
  if (!allows(query.address, log.address) || !allows(query.blockHash, log.blockHash)) return false;
  return (query.topics ?? []).every((wanted, place) => allows(wanted, log.topics[place]));
}

export function cut({ cutAt = Infinity, cutKeeps }: Faults, logs: Log[]): Log[] {
  return cutKeeps === "last" ? logs.slice(Math.max(logs.length - cutAt, 0)) : logs.slice(0, cutAt);
}

/** Takes all the logs of one transaction. */
export const numberPerTransaction = (logs: Log[]): Log[] =>
  logs.map((log, index) => ({ ...log, logIndex: toQuantity(index) }));

/** The logs as this node numbers them. It takes the receipts, since logs that the query left out count too. */
export async function renumbered(faults: Faults, upstream: string, logs: Log[]): Promise<Log[]> {
  if (!faults.logIndexPerTransaction) return logs;
  const firsts = new Map<string, number>();
  for (const hash of new Set(logs.map((log) => log.transactionHash))) {
    const receipt = await read<{ logs: Log[] } | null>(upstream, "eth_getTransactionReceipt", hash);
    firsts.set(hash, Number(receipt?.logs[0]?.logIndex ?? 0));
  }
  // A reorg since the logs were read may have moved the transaction.
  const indexOf = (log: Log) => Math.max(Number(log.logIndex) - (firsts.get(log.transactionHash) ?? 0), 0);
  return logs.map((log) => ({ ...log, logIndex: toQuantity(indexOf(log)) }));
}
