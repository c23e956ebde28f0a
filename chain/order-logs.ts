import type { Log, LogFilter } from "./chain.ts";

/** Whether a log is one of those asked for. A node's word for that is not taken. */
export function matches({ addresses, topics }: LogFilter): (log: Log) => boolean {
  const senders = new Set(addresses.map((address) => address.toLowerCase()));
  const wanted = topics.map((choices) => (choices?.length ? new Set(choices.map((one) => one.toLowerCase())) : null));
  return (log) =>
    (senders.size === 0 || senders.has(log.address)) &&
    wanted.every((choices, place) => choices?.has(log.topics[place] ?? "") ?? true);
}

/** The same for two copies of one log from one node, and for no two logs, however that node numbers them. */
export function idOf(log: Log): string {
  return `${log.blockHash} ${log.transactionHash} ${log.givenIndex} ${log.address} ${log.topics}`;
}

/**
 * Oldest first, each log once, and each with a `logIndex` above the one before it in its block. Some nodes count logs
 * within a transaction, which would give the logs of one block the same place.
 */
export function inOrder(logs: Log[]): Log[] {
  const sorted = logs.toSorted(
    (a, b) => a.blockNumber - b.blockNumber || a.transactionIndex - b.transactionIndex || a.givenIndex - b.givenIndex,
  );
  const ordered: Log[] = [];
  for (const log of sorted) {
    const last = ordered.at(-1);
    if (last?.blockNumber !== log.blockNumber || log.logIndex > last.logIndex) ordered.push(log);
    else if (last.givenIndex !== log.givenIndex || last.data !== log.data || idOf(last) !== idOf(log)) {
      ordered.push({ ...log, logIndex: last.logIndex + 1 });
    }
  }
  return ordered;
}
