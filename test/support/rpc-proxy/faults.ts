import { createHash } from "node:crypto";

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

/** A failure, or one request answered by a backend that lacks the newest block or only its logs. */
export type RandomFault = Failure | "lagging" | "hidden-logs";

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
  /** How `eth_getLogs` fails past one of those three caps. */
  overCap?: Failure;
  /** `eth_getLogs` silently leaves out the logs of this many of the newest blocks. */
  hiddenLogBlocks?: number;
  /** `eth_getLogs` answers with these, as a backend that is still on a replaced branch would. */
  staleLogs?: unknown[];
  /** The node is this many blocks behind: it has no newer blocks or state, and silently no newer logs. */
  lagBlocks?: number;
  /** Not an archive node: state is kept for only this many blocks. */
  keptStates?: number;
  /** Subscriptions are accepted and never told of anything. */
  silentSubscription?: boolean;
  /** Adds Arbitrum's field to each block. */
  l1BlockNumber?(block: number): number;
  /** Spoils this share of calls. The same seed gives the same series. */
  random?: { seed: number; rate: number; faults?: RandomFault[] };
}

const USUAL_FAULTS: RandomFault[] = [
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
