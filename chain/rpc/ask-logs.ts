import type { Log, LogFilter } from "../chain.ts";
import { inOrder, matches } from "../order-logs.ts";
import { Fault, isDefinite } from "./fault.ts";
import { parseHex, parseLogs, toQuantity } from "./parse.ts";
import type { Line } from "./pool.ts";
import { field } from "./transport.ts";

/** More than a block of Ethereum has. */
const MOST_RECEIPTS = 600;

/** A filter as JSON-RPC wants it. No addresses make one without that field. */
export function toFilter({ addresses, topics }: LogFilter) {
  return { address: addresses.length > 0 ? addresses : undefined, topics };
}

/** One `eth_getLogs`, without whatever the node added that was not asked for. */
export async function askLogs(line: Line, filter: LogFilter, from: number, to: number): Promise<Log[]> {
  const range = { fromBlock: toQuantity(from), toBlock: toQuantity(to) };
  const logs = await line.send("eth_getLogs", [{ ...range, ...toFilter(filter) }], parseLogs);
  return inOrder(logs.filter(matches(filter)).filter(({ blockNumber }) => blockNumber >= from && blockNumber <= to));
}

/** `null` for a check that the node openly refuses or cannot finish, which shows nothing either way. */
export function unlessRefused<Answer>(asking: Promise<Answer>): Promise<Answer | null> {
  return asking.catch((fault: unknown) => {
    if (fault instanceof Fault && (isDefinite(fault) || fault.kind === "timeout")) return null;
    throw fault;
  });
}

const logsOfReceipt = (receipt: unknown) => parseLogs(field(receipt, "logs"));

async function receiptByReceipt(line: Line, block: number, most: number): Promise<Log[]> {
  const hashes = await line.send("eth_getBlockByNumber", [toQuantity(block), false], (result) =>
    (field(result, "transactions") as unknown[]).map(parseHex),
  );
  if (hashes.length > most) throw new Fault("refused", "the block has too many receipts to ask for each");
  const logs: Log[][] = [];
  for (const hash of hashes) logs.push(await line.send("eth_getTransactionReceipt", [hash], logsOfReceipt));
  return logs.flat();
}

/** One block's logs, taken from its receipts. A node keeps those apart from its index of logs, and cuts none short. */
export async function askReceipts(line: Line, filter: LogFilter, block: number, most = MOST_RECEIPTS): Promise<Log[]> {
  const logs = await line
    .send("eth_getBlockReceipts", [toQuantity(block)], (result) => (result as unknown[]).flatMap(logsOfReceipt))
    .catch((fault: unknown) => {
      if (fault instanceof Fault && isDefinite(fault) && fault.kind !== "pruned")
        return receiptByReceipt(line, block, most);
      throw fault;
    });
  return inOrder(logs.filter(matches(filter)).filter(({ blockNumber }) => blockNumber === block));
}
