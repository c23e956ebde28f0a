import type { Hex } from "../../governance/hex.ts";
import type { Block, Log } from "../chain.ts";

/* A node's results in our own shapes. Each of these throws on anything else, so that nonsense never reads as "none". */

type Raw = Record<string, unknown>;

/** Bytes, in lower case. */
export function parseHex(value: unknown): Hex {
  if (typeof value !== "string" || !value.startsWith("0x")) throw new TypeError("Not hex");
  return value.toLowerCase();
}

/** A hex quantity, or the plain number that a few nodes send instead. */
export function parseQuantity(value: unknown): number {
  const number = typeof value === "number" ? value : Number(parseHex(value));
  if (!Number.isSafeInteger(number)) throw new TypeError("Not a quantity");
  return number;
}

/** A number as JSON-RPC wants it. */
export function toQuantity(value: number | bigint): Hex {
  return `0x${value.toString(16)}`;
}

/** `null` is the node's way of saying that it has no such block. */
export function parseBlock(result: unknown): Block | null {
  if (result === null) return null;
  const raw = result as Raw;
  return {
    number: parseQuantity(raw.number),
    hash: parseHex(raw.hash),
    parentHash: parseHex(raw.parentHash),
    timestamp: parseQuantity(raw.timestamp),
    logsBloom: raw.logsBloom ? parseHex(raw.logsBloom) : null,
    l1Number: raw.l1BlockNumber ? parseQuantity(raw.l1BlockNumber) : null,
  };
}

/** No block was made this late, so such a time is in another unit. */
const LATEST_SECONDS = 2 ** 36;

export function parseLog(result: unknown): Log {
  const raw = result as Raw;
  const timestamp = Number(raw.blockTimestamp);
  const logIndex = parseQuantity(raw.logIndex);
  return {
    address: parseHex(raw.address),
    topics: (raw.topics as unknown[]).map(parseHex),
    data: parseHex(raw.data),
    blockNumber: parseQuantity(raw.blockNumber),
    blockHash: parseHex(raw.blockHash),
    // Some nodes have the field and leave it at zero.
    timestamp: Number.isInteger(timestamp) && timestamp > 0 && timestamp < LATEST_SECONDS ? timestamp : null,
    transactionHash: parseHex(raw.transactionHash),
    transactionIndex: Number(raw.transactionIndex) || 0,
    logIndex,
    givenIndex: logIndex,
  };
}

/** Leaves out the logs that a reorg has removed. */
export function parseLogs(result: unknown): Log[] {
  return (result as Raw[]).filter((raw) => raw.removed !== true).map(parseLog);
}
