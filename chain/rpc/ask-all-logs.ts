import type { Log, LogFilter } from "../chain.ts";
import { idOf } from "../order-logs.ts";
import type { Proof } from "./abilities.ts";
import { askLogs, askReceipts, unlessRefused } from "./ask-logs.ts";
import { Fault, isDefinite } from "./fault.ts";
import type { Line } from "./pool.ts";

const NO_TOPIC = `0x${"f".repeat(64)}`;
/** A mere check asks for no more receipts than this, where the node gives them only one by one. */
const FEW_RECEIPTS = 20;

/** A reply is cut at one end, so asking for the ends alone brings out what was cut off. */
async function isCut(line: Line, filter: LogFilter, from: number, to: number, logs: Log[]): Promise<boolean> {
  const [oldest, newest] = [logs[0]?.blockNumber ?? from, logs.at(-1)?.blockNumber ?? to];
  // A range with a block that fills a reply by itself would only be cut in the same way again.
  const apart = Number(oldest === newest);
  async function hasMore(first: number, last: number): Promise<boolean> {
    const had = logs.filter(({ blockNumber }) => blockNumber >= first && blockNumber <= last);
    const again = first <= last ? await unlessRefused(askLogs(line, filter, first, last)) : null;
    return again !== null && again.length > had.length;
  }
  if ((await Promise.all([hasMore(newest + apart, to), hasMore(from, oldest - apart)])).includes(true)) return true;
  const receipts = apart ? await unlessRefused(askReceipts(line, filter, oldest, FEW_RECEIPTS)) : null;
  return receipts !== null && receipts.length > logs.length;
}

/** One contract can log more in a block than a node will give at once, which must not keep the others' logs back. */
async function askEvenIfCrowded(line: Line, filter: LogFilter, from: number, to: number): Promise<Log[]> {
  try {
    return await askLogs(line, filter, from, to);
  } catch (fault) {
    if (from !== to || !(fault instanceof Fault) || !isDefinite(fault) || fault.kind === "pruned") throw fault;
    const isCrowded = (await unlessRefused(askLogs(line, { ...filter, topics: [[NO_TOPIC]] }, from, to))) !== null;
    const logs = isCrowded ? await unlessRefused(askReceipts(line, filter, from)) : null;
    if (!logs) throw fault;
    return logs;
  }
}

/** `askLogs` for a node that may end a reply at its limit and not say so. Only its longest replies are checked. */
export async function askAllLogs(
  line: Line,
  proof: Proof,
  filter: LogFilter,
  from: number,
  to: number,
): Promise<Log[]> {
  const { abilities } = line.endpoint;
  const logs = await askEvenIfCrowded(line, filter, from, to);
  if (logs.length > abilities.cutsAt) abilities.cutsAt = Number.POSITIVE_INFINITY;
  if (logs.length < abilities.cutsAt) {
    const whole = [logs[0], logs.at(-1)].map((log) => log && idOf(log)).join();
    if (logs.length < proof.logs || (logs.length === proof.logs && whole === proof.whole)) return logs;
    if (!(await isCut(line, filter, from, to, logs))) {
      Object.assign(proof, { logs: logs.length, whole });
      return logs;
    }
    abilities.cutsAt = logs.length;
  }
  if (from === to) return (await unlessRefused(askReceipts(line, filter, from))) ?? logs;
  const middle = Math.floor((from + to) / 2);
  const older = await askAllLogs(line, proof, filter, from, middle);
  return older.concat(await askAllLogs(line, proof, filter, middle + 1, to));
}
