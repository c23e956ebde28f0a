import type { Log } from "../../../../chain/chain.ts";
import { unlessDeclined } from "../../../../chain/errors.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "../../../../chain/events.ts";
import { blockAt, firstBlockWhere } from "../../../../chain/find-creation.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import type { Audited, CountedVote } from "../../../../db/stores/audits.ts";
import { BASIC_CHOICES, type BasicTally } from "../../../../governance/ballots/basic.ts";
import { type Following, type Level, storeLate } from "../sync/following.ts";
import { isSameTally, tallyOf } from "./add-up.ts";

/** What one attempt may spend on each way of reading. */
const MOST_PAGES = 100;
const PAGES_TO_JUDGE = 8;
const MOST_BLOCKS = 20;
/** More votes than this are not held in memory. */
const MOST_VOTES = 50_000;

/**
 * Looks for the votes by which a proposal's stored ones differ from its tally, each way narrower than the last: its
 * blocks once more, the blocks at which old state shows the tally to have moved, and the receipts of crowded blocks.
 * Returns the block of each log that it stored.
 */
export async function mendVotes(
  following: Following,
  proposal: Audited,
  tally: BasicTally,
  level: Level,
): Promise<number[]> {
  const { db, chain } = following;
  const { dao, id, blockNumber: from, statusBlock, status, voteEnd } = proposal;
  const closed = Number(status?.voteEnd ?? voteEnd) + 1;
  const to = await blockAt(chain, dao.profile.clock, closed, { ...level.head, number: statusBlock }, from);
  const filter = { addresses: [dao.profile.address], topics: [GOVERNOR_TOPICS] };
  const daoIds = new Map([[dao.profile.address, dao.id]]);
  const added: number[][] = [];
  let stored: CountedVote[] = [];

  const voteIn = (log: Log) => {
    const event = decodeGovernorEvent(log);
    return event?.kind === "vote" && event.proposalId === id ? [event.vote] : [];
  };

  async function load(): Promise<void> {
    stored = [];
    for await (const vote of db.audits.votes(proposal)) if (stored.push(vote) > MOST_VOTES) break;
  }

  async function keep(logs: Log[]): Promise<number> {
    added.push(await storeLate(following, { level, daoIds, logs }));
    return added.at(-1)?.length ?? 0;
  }

  async function readRange(): Promise<void> {
    const own: Log[] = [];
    let pages = 0;
    for await (const page of chain.logs({ ...filter, from, to, knownAt: from, newestFirst: true, background: true })) {
      await keep(page.logs);
      if (own.length <= MOST_VOTES) own.unshift(...page.logs.filter((log) => voteIn(log).length > 0));
      const left = (page.from - from) / (page.to - page.from + 1);
      if (++pages >= PAGES_TO_JUDGE && pages + left > MOST_PAGES) return;
    }
    await load();
    // A stored vote is deleted only on the word of a reading that the contract bears out.
    if (isSameTally(tallyOf(stored), tally) || !isSameTally(tallyOf(own.flatMap(voteIn)), tally)) return;
    await storeLate(following, { level, daoIds, logs: own, along: ({ audits }) => audits.forgetVotes(proposal) });
    await db.statuses.markStale(proposal.key);
  }

  async function readBlock(block: number): Promise<number> {
    const found = await keep(await chain.receiptLogs(filter, block));
    if (found > 0) await load();
    return found;
  }

  /** `ifUnknown` is where the search goes from a block whose state the node lacks: `true` is among the older ones. */
  async function followTally(ifUnknown: boolean): Promise<void> {
    const governor = openGovernor(chain, dao.profile);
    const exceeds = (then: BasicTally, block: number) => {
      const counted = tallyOf(stored.filter(({ blockNumber }) => blockNumber <= block));
      return BASIC_CHOICES.some((choice) => then[choice] > counted[choice]);
    };
    async function isAhead(block: number): Promise<boolean> {
      const then = await unlessDeclined(governor.tallyAt(proposal, block));
      return then === null ? ifUnknown : exceeds(then, block);
    }
    for (let blocks = 0, low = from; blocks < MOST_BLOCKS && exceeds(tally, to); blocks++) {
      low = await firstBlockWhere(low, to, isAhead);
      if ((await readBlock(low)) === 0) return;
    }
  }

  async function readCrowded(): Promise<void> {
    const blocks = [...Map.groupBy(stored, ({ blockNumber }) => blockNumber)].filter(([, votes]) => votes.length > 1);
    for (const [block] of blocks.sort(([, a], [, b]) => b.length - a.length).slice(0, MOST_BLOCKS / 4)) {
      await readBlock(block);
    }
  }

  await load();
  for (const way of [readRange, () => followTally(false), () => followTally(true), readCrowded]) {
    if (stored.length > MOST_VOTES || isSameTally(tallyOf(stored), tally)) break;
    await unlessDeclined(way());
    await load();
  }
  return added.flat();
}
