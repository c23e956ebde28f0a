import type { Log, LogFilter, LogQuery } from "../chain.ts";
import type { Abilities, Proof } from "./abilities.ts";
import { askLogs, askReceipts } from "./ask-logs.ts";
import { Fault, isDefinite } from "./fault.ts";
import type { Line } from "./pool.ts";

const PROOF_MS = 3_600_000;
const MOST_PROOFS = 64;
/** A range that even a node that lies about wide ones is taken to search. */
const NARROW = 10;
const NO_TOPIC = `0x${"f".repeat(64)}`;
const ANY_LOG: LogFilter = { addresses: [], topics: [] };

/** The checks made so far for queries that name this block. */
export function proofFor({ proofs }: Abilities, knownAt: number): Proof {
  const known = proofs.get(knownAt);
  if (known && performance.now() - known.at < PROOF_MS) return known;
  if (proofs.size >= MOST_PROOFS) proofs.clear();
  const fresh = { at: performance.now(), blocks: 1, logs: 2, knownLog: null, soughtFrom: Infinity, isBlind: false };
  proofs.set(knownAt, fresh);
  return fresh;
}

/** `null` for a check that the node openly refuses or cannot finish, which shows nothing either way. */
function unlessRefused(asking: Promise<Log[]>): Promise<Log[] | null> {
  return asking.catch((fault: unknown) => {
    if (fault instanceof Fault && (isDefinite(fault) || fault.kind === "timeout")) return null;
    throw fault;
  });
}

/** Any log will do, from a range so narrow that the node is likely to answer truly. A real chain has one at once. */
async function seekKnownLog(line: Line, proof: Proof, { addresses, from, to, knownAt = to }: LogQuery): Promise<void> {
  const places: [LogFilter, number, number][] = [
    [{ addresses, topics: [] }, knownAt, knownAt],
    [ANY_LOG, to, to],
    [ANY_LOG, Math.max(0, to - NARROW + 1), to],
    [ANY_LOG, from, Math.min(from + NARROW - 1, to)],
    [ANY_LOG, 0, to],
  ];
  let logs: Log[] | null = null;
  for (const place of places) {
    logs = await unlessRefused(askLogs(line, ...place));
    if (logs?.length) break;
  }
  // The more topics, the fewer other logs are like it.
  const [knownLog = null] = (logs ?? []).toSorted((a, b) => b.topics.length - a.topics.length);
  Object.assign(proof, { knownLog, soughtFrom: from, isBlind: logs?.length === 0 });
}

function refuseWidth({ abilities }: Line["endpoint"], blocks: number): never {
  abilities.emptyAt = Math.min(abilities.emptyAt, blocks);
  throw new Fault("refused", "it answers a wide range with no logs");
}

/** Refuses a width at which the node does not find a log that is there, as the node itself should have. */
export async function checkWidth(line: Line, proof: Proof, query: LogQuery, blocks: number, found: Log[]) {
  proof.knownLog = found.at(-1) ?? proof.knownLog;
  if (blocks <= proof.blocks) return;
  if (!proof.knownLog && query.from < proof.soughtFrom) await seekKnownLog(line, proof, query);
  const { knownLog } = proof;
  if (!knownLog && proof.isBlind && blocks > NARROW) refuseWidth(line.endpoint, blocks);
  if (!knownLog) return;

  const like = { addresses: [knownLog.address], topics: knownLog.topics.map((topic) => [topic]) };
  const from = Math.max(0, knownLog.blockNumber - blocks + 1);
  const misses = async (first: number, last: number) =>
    (await unlessRefused(askLogs(line, like, first, last)))?.length === 0;
  const { abilities } = line.endpoint;
  if (await misses(from, from + blocks - 1)) {
    // A reorg may have taken the log itself, and one empty answer may be chance.
    if (await misses(knownLog.blockNumber, knownLog.blockNumber)) {
      Object.assign(proof, { knownLog: null, soughtFrom: Infinity });
      throw new Fault("behind", "it no longer has a log that it gave");
    }
    if (await misses(from, from + blocks - 1)) refuseWidth(line.endpoint, blocks);
  }
  proof.blocks = blocks;
  if (blocks >= abilities.emptyAt) abilities.emptyAt = Number.POSITIVE_INFINITY;
}

/** A reply is cut at one end, so asking for the ends alone brings out what was cut off. */
async function isCut(line: Line, filter: LogFilter, from: number, to: number, logs: Log[]): Promise<boolean> {
  const ends = [
    [logs.at(-1)?.blockNumber ?? from, to],
    [from, logs[0]?.blockNumber ?? to],
  ] as const;
  for (const [first, last] of ends) {
    if (first === from && last === to) continue;
    const had = logs.filter(({ blockNumber }) => blockNumber >= first && blockNumber <= last);
    if (((await unlessRefused(askLogs(line, filter, first, last)))?.length ?? 0) > had.length) return true;
  }
  return false;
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
    if (logs.length < proof.logs) return logs;
    if (!(await isCut(line, filter, from, to, logs))) {
      proof.logs = logs.length;
      return logs;
    }
    abilities.cutsAt = logs.length;
  }
  if (from === to) return (await unlessRefused(askReceipts(line, filter, from))) ?? logs;
  const middle = Math.floor((from + to) / 2);
  const older = await askAllLogs(line, proof, filter, from, middle);
  return older.concat(await askAllLogs(line, proof, filter, middle + 1, to));
}
