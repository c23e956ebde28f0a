import type { Address, Hex } from "../governance/hex.ts";
import { RpcUnavailable } from "./errors.ts";
import type { Purpose } from "./purpose.ts";

export interface Block {
  number: number;
  hash: Hex;
  parentHash: Hex;
  timestamp: number;
  logsBloom: Hex | null;
  /** Arbitrum only: the Ethereum block number that its contracts see. */
  l1Number: number | null;
}

export interface Log {
  address: Address;
  topics: Hex[];
  data: Hex;
  blockNumber: number;
  blockHash: Hex;
  /** Only some nodes send it. */
  timestamp: number | null;
  transactionHash: Hex;
  transactionIndex: number;
  /** Its place among the logs that came with it from its block. Another node or query may give it another. */
  logIndex: number;
  /** The node's own `logIndex`, which need not be unique in its block. */
  givenIndex: number;
}

export interface LogFilter {
  /** Empty means any address. */
  addresses: Address[];
  topics: (Hex[] | null)[];
}

export interface LogQuery extends LogFilter {
  from: number;
  to: number;
  newestFirst?: boolean;
  /** History: it gives way to every other request when the node is busy or throttling. */
  background?: boolean;
  /**
   * A block in which one of `addresses` is likely to have logged. With it, a few more requests check that the node
   * neither answers a wide range with nothing nor cuts a long reply short.
   */
  knownAt?: number;
}

export type FeedKind = "subscription" | "filter";

/** What a feed has brought. A reorg has undone the `removed`. */
export interface News {
  added: Log[];
  removed: Log[];
}

/** The logs of each new block, kept for us by one node, with no cap on the number of blocks. */
export interface LogFeed {
  /** All since the last time. `null` once the feed is lost, or if its node has not got to the block `reached`. */
  take(reached: number): Promise<News | null>;
  close(): void;
}

/** What `RPC_DAILY_CALLS` allows one chain. */
export interface Budget {
  readonly hourly: number;
  /** Watching the chain may make one call in this time, on average. */
  readonly liveCallMs: number;
  /** Whether watching the chain has to pause to keep to that. */
  isLiveAhead(): boolean;
  /** All the calls that this process has made. */
  spent(): number;
  /** Tells it of the calls that other processes, and earlier ones, have made in the last hour. */
  spentElsewhere(calls: number): void;
}

/** Every matching log of blocks `from` to `to`, both included, oldest first. */
export interface LogPage {
  from: number;
  to: number;
  logs: Log[];
}

export interface Call {
  to: Address;
  data: Hex;
  value?: bigint;
  from?: Address;
}

/**
 * One chain, behind all the URLs that the operator gave for it. A method that cannot get an answer throws
 * `RpcUnavailable`; one whose call reverts throws `Reverted`. No error holds a URL.
 */
export interface Chain {
  readonly id: number;
  request<Result>(method: string, params: unknown[]): Promise<Result>;
  /** `null` if the node does not have that block. */
  block(tag: number | "latest"): Promise<Block | null>;
  call(call: Call, atBlock?: number): Promise<Hex>;
  /** Walks the range in pages as large as the node allows and memory likes. */
  logs(query: LogQuery): AsyncIterable<LogPage>;
  /** Measured seconds per block, and per L1 block where there is one. Cached. */
  blockSeconds(): Promise<{ own: number; l1: number | null }>;
  /** One block's logs from its receipts, for when `logs` is in doubt. */
  receiptLogs(filter: LogFilter, block: number): Promise<Log[]>;
  /** The widest range from that block, up to `wanted`, that any URL searches at once. 0 if none has logs that old. */
  logSpan(from: number, wanted: number): Promise<number>;
  /** `null` if no URL offers that kind now. A subscription calls `onNews` when it has something, or is lost. */
  feed(kind: FeedKind, filter: LogFilter, onNews: () => void): Promise<LogFeed | null>;
  /** `null` where calls are not capped. */
  readonly budget: Budget | null;
  /** The same chain, with its requests put down to that purpose. At first they are a member's. */
  for(purpose: Purpose): Chain;
}

/** The operator's chains. One whose URLs were all dead at start-up joins when one of them answers. */
export interface Chains {
  list(): Chain[];
  get(id: number): Chain | undefined;
  /** Each URL by its place in the setting ("RPC URL 2"), with its chain and its last problem. */
  endpoints(): { label: string; chainId: number | null; problem: string | null }[];
  for(purpose: Purpose): Chains;
  close(): void;
}

/** A block that the node must have, having reported a later one. */
export async function requireBlock(chain: Chain, tag: number | "latest"): Promise<Block> {
  const block = await chain.block(tag);
  if (block) return block;
  throw new RpcUnavailable(`The node does not have block ${tag} yet.`);
}

/** The newest block. */
export async function headOf(chain: Pick<Chain, "block">): Promise<Block> {
  const head = await chain.block("latest");
  if (!head) throw new RpcUnavailable("The node has no latest block.");
  return head;
}
