import { clocksAt } from "../governance/governor/clock.ts";
import type { ClockKind } from "../governance/governor/profile.ts";
import { readerOf } from "./abi.ts";
import type { Block, Chain, Log } from "./chain.ts";
import { unlessDeclined } from "./errors.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "./events.ts";
import type { Governor } from "./governor.ts";

/** One tick of a clock is never this many blocks: Arbitrum makes some 50 for each of Ethereum's. */
const MOST_BLOCKS = 200;
const MOST_BY_RECEIPTS = 4;

/** The first block from `low` to `high` of which `holds` is true, given that it stays true from there on. */
export async function firstBlockWhere(low: number, high: number, holds: (block: number) => Promise<boolean>) {
  let [before, first] = [low - 1, high];
  while (first - before > 1) {
    const middle = Math.floor((before + first) / 2);
    if (await holds(middle)) first = middle;
    else before = middle;
  }
  return first;
}

/** The first block at which a clock had reached a timepoint, or the head. It takes some thirty headers. */
export async function blockAt(chain: Chain, clock: ClockKind, timepoint: number, head: Block, low = 0) {
  if (clock === "block") return Math.min(Math.max(timepoint, low), head.number);
  return firstBlockWhere(low, head.number, async (number) => {
    const block = await chain.block(number);
    return block !== null && clocksAt(block)[clock] >= timepoint;
  });
}

/** Where a proposal was made, if the governor's voting delay was then what it is now. `null`: there is none such. */
export async function likelyBlocks(chain: Chain, governor: Governor, id: bigint, head: Block) {
  const { address, clock } = governor.profile;
  const start = await governor.voteStart(id, head.number);
  if (start === null) return null;
  const made = Number(
    (await governor.madeAt?.(id, head.number)) ||
      start - ((await readerOf(chain, address, head.number).uint("votingDelay()")) ?? 0n),
  );
  const from = await blockAt(chain, clock, made, head);
  const last = { ...head, number: Math.min(head.number, from + MOST_BLOCKS) };
  return { from, to: Math.max(from, await blockAt(chain, clock, made + 1, last, from)) };
}

/** The log that made a proposal, with no scan: in the `likely` blocks, or where old state shows that it appeared. */
export async function findCreation(
  chain: Chain,
  governor: Governor,
  id: bigint,
  likely: { from: number; to: number },
  head: Block,
): Promise<Log | null> {
  const filter = { addresses: [governor.profile.address], topics: [GOVERNOR_TOPICS] };
  const isIt = (log: Log) => {
    const event = decodeGovernorEvent(log);
    return event?.kind === "created" && event.proposalId === id;
  };

  async function within(from: number, to: number): Promise<Log | null> {
    for await (const { logs } of chain.logs({ ...filter, from, to })) {
      const found = logs.find(isIt);
      if (found) return found;
    }
    for (let block = from; block <= to && to - from < MOST_BY_RECEIPTS; block++) {
      const found = (await chain.receiptLogs(filter, block)).find(isIt);
      if (found) return found;
    }
    return null;
  }

  async function byState(): Promise<Log | null> {
    const block = await firstBlockWhere(0, head.number, async (at) => (await governor.voteStart(id, at)) !== null);
    return within(block, block);
  }

  return (await unlessDeclined(within(likely.from, likely.to))) ?? unlessDeclined(byState());
}
