import type { Log, LogFilter, LogPage, LogQuery } from "../chain.ts";
import type { Abilities, Proof } from "./abilities.ts";
import { askLogs, unlessRefused } from "./ask-logs.ts";
import { Fault } from "./fault.ts";
import { parseBlock, toQuantity } from "./parse.ts";
import type { Line } from "./pool.ts";

const PROOF_MS = 3_600_000;
const MOST_PROOFS = 64;
/** A range that even a node that lies about wide ones is taken to search. */
const NARROW = 10;
/** Any node has the logs of this many of the newest blocks. */
const RECENT = 100;
const ANY_LOG: LogFilter = { addresses: [], topics: [] };

type Place = [filter: LogFilter, from: number, to: number];

/** The checks made so far for queries that name this block. */
export function proofFor({ proofs }: Abilities, knownAt: number): Proof {
  const known = proofs.get(knownAt);
  if (known && performance.now() - known.at < PROOF_MS) return known;
  if (proofs.size >= MOST_PROOFS) proofs.clear();
  const unsought = { knownLog: null, soughtFrom: Infinity, isBlind: false };
  const fresh = { at: performance.now(), blocks: 1, logs: 2, whole: "", agedFrom: Infinity, hidesTo: -1, ...unsought };
  proofs.set(knownAt, fresh);
  return fresh;
}

/** `null` if the node refused the last place that was tried. */
async function firstLogsIn(line: Line, places: Place[]): Promise<Log[] | null> {
  let logs: Log[] | null = null;
  for (const place of places) {
    logs = await unlessRefused(askLogs(line, ...place));
    if (logs?.length || (logs === null && place[2] - place[1] >= NARROW)) break;
  }
  return logs;
}

function placesAbove(block: number, head: number): Place[] {
  const places: Place[] = [];
  for (let first = block + 1, blocks = NARROW; first <= head; first += blocks, blocks *= 4) {
    places.push([ANY_LOG, first, Math.min(first + blocks - 1, head)]);
  }
  return places;
}

/** Any log will do, from a range so narrow that the node is likely to answer truly. A real chain has one at once. */
async function seekKnownLog(line: Line, proof: Proof, { addresses, from, to, knownAt = to }: LogQuery): Promise<void> {
  // Twice, since one empty answer may be chance, and a quiet chain may have no other log to find. Block 0 has none.
  const likely = Array<Place>(knownAt > 0 ? 2 : 0).fill([{ addresses, topics: [] }, knownAt, knownAt]);
  const places: Place[] = [
    ...likely,
    [ANY_LOG, to, to],
    [ANY_LOG, Math.max(0, to - NARROW + 1), to],
    [ANY_LOG, from, Math.min(from + NARROW - 1, to)],
  ];
  // Then ever further back, so that a quiet chain is not asked for all its logs at once.
  for (let depth = NARROW; depth <= to; depth *= 4) places.push([ANY_LOG, Math.max(0, to - 4 * depth + 1), to - depth]);
  let logs = await firstLogsIn(line, places);
  const isBlind = logs?.length === 0;
  // On a new chain, the only logs may be those of a DAO that has just been deployed.
  if (isBlind) logs = await firstLogsIn(line, placesAbove(to, line.endpoint.abilities.head.number));
  // The more topics, the fewer other logs are like it.
  const [knownLog = null] = (logs ?? []).toSorted((a, b) => b.topics.length - a.topics.length);
  Object.assign(proof, { knownLog, soughtFrom: from, isBlind });
}

function refuseWidth({ abilities }: Line["endpoint"], blocks: number): never {
  abilities.emptyAt = Math.min(abilities.emptyAt, blocks);
  throw new Fault("refused", "it answers a wide range with no logs");
}

/** Refuses a width at which the node does not find a log that is there, as the node itself should have. */
export async function checkWidth(
  line: Line,
  proof: Proof,
  query: LogQuery,
  page: LogPage,
  isRepeat = false,
): Promise<void> {
  const blocks = page.to - page.from + 1;
  proof.knownLog = page.logs.at(-1) ?? proof.knownLog;
  if (blocks <= proof.blocks) return;
  const { abilities } = line.endpoint;
  // A node that now gives blocks that it used to refuse may have a log where none could be found.
  const worthSeeking = query.from < proof.soughtFrom || page.from <= abilities.pruned.logs;
  if (!proof.knownLog && worthSeeking) await seekKnownLog(line, proof, query);
  const { knownLog } = proof;
  if (!knownLog && proof.isBlind && blocks > NARROW) refuseWidth(line.endpoint, blocks);
  if (!knownLog) return;

  const like = { addresses: [knownLog.address], topics: knownLog.topics.map((topic) => [topic]) };
  // No older than what the node has just given, since a refusal would show nothing.
  const from = Math.max(knownLog.blockNumber - blocks + 1, Math.min(page.from, knownLog.blockNumber));
  const ask = (first: number, last: number) => unlessRefused(askLogs(line, like, first, last));
  const misses = async (first: number, last: number) => (await ask(first, last))?.length === 0;
  const found = await ask(from, from + blocks - 1);
  if (found === null && from < page.from && !isRepeat) {
    // The node may have dropped that log since, which proves nothing about this width.
    Object.assign(proof, { knownLog: null, soughtFrom: Infinity });
    return checkWidth(line, proof, query, page, true);
  }
  if (found?.length === 0) {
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

function hasLogsIn(line: Line, number: number): Promise<boolean> {
  return line.send("eth_getBlockByNumber", [toQuantity(number), false], (block) =>
    /[1-9a-f]/.test(parseBlock(block)?.logsBloom ?? ""),
  );
}

/** Whether the node gives no logs for a block whose header has some. `null` if that block shows nothing. */
async function hidesLogsOf(line: Line, block: number): Promise<boolean | null> {
  if (block === 0 || !(await unlessRefused(hasLogsIn(line, block)))) return null;
  const isEmpty = async () => (await unlessRefused(askLogs(line, ANY_LOG, block, block)))?.length === 0;
  return (await isEmpty()) && isEmpty();
}

/** Refuses a page of blocks that the node no longer has the logs of, where it says only that there are none. */
export async function checkAge(line: Line, proof: Proof, { from, to }: LogQuery, first: number): Promise<void> {
  if (to - from > RECENT && from < proof.agedFrom) {
    for (const share of [0, 1 / 8, 1 / 2]) {
      const block = from + Math.floor((to - from) * share);
      const hides = await hidesLogsOf(line, block);
      if (hides) proof.hidesTo = Math.max(proof.hidesTo, block);
      if (hides !== null) break;
    }
    proof.agedFrom = from;
  }
  if (proof.hidesTo < from) return;
  if (first > proof.hidesTo && (await hidesLogsOf(line, first))) proof.hidesTo = first;
  if (first <= proof.hidesTo) throw new Fault("pruned", "it answers for old blocks with no logs");
}
