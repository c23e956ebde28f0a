import { createHash } from "node:crypto";
import type { Log } from "./logs.ts";

export interface RpcCall {
  method: string;
  params: unknown[];
}

/** A JSON-RPC error, with the HTTP status that carries it. */
export interface RpcError {
  message: string;
  code?: number;
  data?: unknown;
  status?: number;
  retryAfter?: string;
}

/**
 * `429` and `503` are bare HTTP errors, `garbage` is a web page with status 200, and `cut` drops the connection.
 * `lost-reply` does that after the node has had the request.
 */
export type Failure = "429" | "503" | "hang" | "cut" | "garbage" | "lost-reply" | RpcError;

export const LOG_LIES = ["empty-logs", "cut-logs", "repeated-logs", "shuffled-logs", "foreign-logs"] as const;

/** Told in a range, in a filter's changes or in what a subscription pushes. `foreign-logs` adds some nobody asked for. */
export type LogLie = (typeof LOG_LIES)[number];

/**
 * A failure, a wrong answer, or one request answered by a backend that lacks the newest block or only its logs.
 * `lost-filter` forgets the filter that is polled, and `empty-call` answers an `eth_call` with `0x`. These two and the
 * lies about logs are dealt only where they change the answer.
 */
export type RandomFault = Failure | LogLie | "lagging" | "hidden-logs" | "lost-filter" | "empty-call";

export const isLogLie = (fault: unknown): fault is LogLie => LOG_LIES.includes(fault as LogLie);

export type Answer = { result?: unknown; error?: unknown } | { failure: Failure };

export const ARCHIVE_ONLY: RpcError = {
  status: 403,
  code: -32602,
  message: "Archive requests require a personal token",
};

export const overCap = (faults: Faults): Answer => ({
  failure: faults.overCap ?? { message: "the plan does not cover this", code: -32099 },
});

export const noSuchMethod = (method: string): Answer => ({
  failure: { code: -32601, message: `the method ${method} does not exist/is not available` },
});

/** What is wrong with the node. Any field can be changed while the proxy runs. */
export interface Faults {
  /** Every connection is dropped. */
  down?: boolean;
  /** Asked first for each call. It may hold the call back by returning a promise. */
  intercept?(call: RpcCall): Failure | undefined | Promise<Failure | undefined>;
  /** Calls past this many in any one second get a 429. */
  perSecond?: number;
  maxBlocks?: number;
  maxAddresses?: number;
  maxResults?: number;
  /** How `eth_getLogs` fails past one of those three caps. Filters and subscriptions have only the cap on addresses. */
  overCap?: Failure;
  /** Logs and receipts more than this many blocks old are refused. */
  keptLogs?: number;
  /** How they are refused, if not as PublicNode does it. */
  overAge?: Failure;
  /** A range of more blocks than this is answered with `[]`. */
  emptyOver?: number;
  /** A range that ends below this block is answered with `[]`. */
  emptyBelow?: number;
  /** A range, or a poll of a filter, silently gives no more logs than this. */
  cutAt?: number;
  /** Which logs a cut reply keeps. The first, unless set. */
  cutKeeps?: "first" | "last";
  /** `logIndex` starts from 0 in each transaction, wherever a log is given. */
  logIndexPerTransaction?: boolean;
  /** The logs of this many of the newest blocks are silently left out. Filters and subscriptions give them late. */
  hiddenLogBlocks?: number;
  /** `eth_getLogs` answers with these, as a backend that is still on a replaced branch would. */
  staleLogs?: unknown[];
  /** The node is this many blocks behind: it has no newer blocks or state, and silently no newer logs. */
  lagBlocks?: number;
  /** Not an archive node: state is kept for only this many blocks. */
  keptStates?: number;
  /** How older state is refused, if not as geth does it. */
  overStateAge?: Failure;
  /** The methods of filters do not exist. */
  noFilters?: boolean;
  /** `eth_subscribe` does not exist. */
  noSubscriptions?: boolean;
  /** Filters are accepted and answer every poll with `[]`. What they held back is lost. */
  silentFilters?: boolean;
  /** Subscriptions are accepted and never told of anything. */
  silentSubscription?: boolean;
  /** Adds Arbitrum's field to each block. */
  l1BlockNumber?(block: number): number;
  /** Spoils this share of calls. The same seed gives the same series. */
  random?: {
    seed: number;
    rate: number;
    faults?: RandomFault[];
    /** The rate of `LOG_LIES` among the answers that have logs and met no other fault. Few answers have logs. */
    lieRate?: number;
    /** Logs that no random lie leaves out. */
    spares?(log: Log): boolean;
  };
}

export const USUAL_FAULTS: RandomFault[] = [
  "429",
  "503",
  "cut",
  "garbage",
  "lagging",
  "hidden-logs",
  { message: "internal error", code: -32603 },
];

/** Draws the fault, if any, for each call in turn. */
export function createDice(): (random: Faults["random"]) => RandomFault | undefined {
  let rolls = 0;
  return (random) => {
    if (!random) return undefined;
    const bytes = createHash("sha256").update(`${random.seed}:${rolls++}`).digest();
    const { faults = USUAL_FAULTS } = random;
    return bytes.readUInt32BE(0) / 2 ** 32 < random.rate ? faults[bytes.readUInt32BE(4) % faults.length] : undefined;
  };
}
