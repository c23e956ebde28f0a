import { toQuantity } from "ethers";
import type { Faults } from "./faults.ts";
import { type Log, type LogQuery, matches, renumbered } from "./logs.ts";
import { type Block, blockAt, read } from "./upstream.ts";

/** A reorg can take back logs from before the feed was opened. It knows those of this many blocks. */
const BLOCKS_BEFORE = 256;

/** What geth would tell a filter or a `logs` subscription. Hardhat's own say nothing of `evm_revert`. */
export interface Feed {
  query: LogQuery;
  /** Notes what has changed on the chain. It costs one call when nothing has. */
  catchUp(faults: Faults): Promise<void>;
  /** Hands over the changes noted, once. */
  take(): Log[];
}

const keyOf = (log: Log) => `${log.blockHash}:${log.logIndex}`;

export async function openFeed(upstream: string, query: LogQuery, opening: Faults): Promise<Feed> {
  /** Blocks that were read up to, oldest first. Parent hashes will not do, as `hardhat_mine` makes them up. */
  const marks: Block[] = [];
  /** Each log on the branch last read, as the chain has it and as it was told. */
  let known: { log: Log; told: Log }[] = [];
  let changes: Log[] = [];
  let floor = Infinity;
  let lastSeen = "";
  let turn = Promise.resolve();

  /** How many of the marks are still on the chain. */
  async function standingMarks(): Promise<number> {
    let [low, high] = [0, marks.length];
    for (let count = high; low < high; count = Math.ceil((low + high) / 2)) {
      const mark = marks[count - 1] as Block;
      if ((await blockAt(upstream, mark.number))?.hash === mark.hash) low = count;
      else high = count - 1;
    }
    return low;
  }

  async function logsBetween(from: number, to: number): Promise<Log[]> {
    if (from > to) return [];
    const { address, topics } = query;
    const range = { address, topics, fromBlock: toQuantity(from), toBlock: toQuantity(to) };
    return (await read<Log[]>(upstream, "eth_getLogs", range)).filter((log) => matches(query, log));
  }

  async function advance(faults: Faults, behind: number): Promise<void> {
    const head = (await blockAt(upstream, "latest")) as Block;
    if (lastSeen === `${head.hash}:${behind}`) return;
    const standing = await standingMarks();
    const lowest = floor <= head.number ? floor : Math.max(head.number - behind - BLOCKS_BEFORE, 0);
    const settled = marks[standing - 1]?.number ?? lowest - 1;
    const reach = Math.max(head.number - behind, settled, 0);
    // A node that falls behind takes nothing back, so what it told of is looked for even past its reach.
    const last = Math.min(Math.max(reach, marks.at(-1)?.number ?? 0), head.number);
    const isReverted = async () => (await blockAt(upstream, head.number))?.hash !== head.hash;
    const found = await logsBetween(settled + 1, last).catch(async (error: unknown) => {
      if (await isReverted()) return [];
      throw error;
    });
    const told = await renumbered(faults, upstream, found);
    const tip = reach === head.number ? head : await blockAt(upstream, reach);
    if (!tip || (await isReverted())) return advance(faults, behind);

    const onChain = new Set(found.map(keyOf));
    const isGone = ({ log }: { log: Log }) => Number(log.blockNumber) > settled && !onChain.has(keyOf(log));
    const had = new Set(known.filter(({ log }) => Number(log.blockNumber) > settled).map(({ log }) => keyOf(log)));
    const added = found
      .map((log, index) => ({ log, told: told[index] as Log }))
      .filter(({ log }) => Number(log.blockNumber) <= reach && !had.has(keyOf(log)));
    const removed = known.filter(isGone).map((each) => ({ ...each.told, removed: true }));
    changes = changes.concat(
      removed,
      added.map((each) => each.told),
    );
    known = known.filter((each) => !isGone(each)).concat(added);
    marks.length = standing;
    if (reach > settled) marks.push(tip);
    floor = lowest;
    lastSeen = `${head.hash}:${behind}`;
  }

  await advance(opening, opening.lagBlocks ?? 0);
  changes = [];
  return {
    query,
    catchUp(faults) {
      const next = () => advance(faults, (faults.lagBlocks ?? 0) + (faults.hiddenLogBlocks ?? 0));
      turn = turn.then(next, next);
      return turn;
    },
    take: () => changes.splice(0),
  };
}
