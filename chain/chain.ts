import type { Address, Hex } from "../governance/hex.ts";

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
  logIndex: number;
}

export interface LogQuery {
  /** Empty means any address. */
  addresses: Address[];
  topics: (Hex[] | null)[];
  from: number;
  to: number;
  newestFirst?: boolean;
  /** History: it gives way to every other request when the node is busy or throttling. */
  background?: boolean;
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
  /** Calls back on each new head of a WebSocket URL. Returns the way to stop. */
  onNewHead(listener: () => void): () => void;
}

/** The operator's chains. One whose URLs were all dead at start-up joins when one of them answers. */
export interface Chains {
  list(): Chain[];
  get(id: number): Chain | undefined;
  /** Each URL by its place in the setting ("RPC URL 2"), with its chain and its last problem. */
  endpoints(): { label: string; chainId: number | null; problem: string | null }[];
  close(): void;
}
