import type { LogPage } from "../../../../chain/chain.ts";
import { OverBudget, RequestDeclined } from "../../../../chain/errors.ts";
import { GOVERNOR_TOPICS } from "../../../../chain/events.ts";
import { findStartBlock } from "../../../../chain/start-block.ts";
import type { Gap } from "../../../../governance/governor/findings.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { startLoop } from "../../../runtime/loop.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import { type Following, type Level, onBranch, problemOf } from "./following.ts";
import { excessiveCost, MOST_HISTORY_CALLS, openWindowStart } from "./history-cost.ts";
import { readAgain } from "./read-again.ts";
import { readAhead } from "./read-ahead.ts";
import { createRefresher } from "./refresh.ts";
import { sortLogs } from "./sort-logs.ts";

/** A turn is this many pages, so that one DAO's years of history do not keep another's open votes waiting. */
const PAGES_PER_TURN = 20;
/** Pages grow fourfold while they are empty, so on a good node these reach back two million blocks. */
const EARLY_PAGES = 8;
/** A node that gives no more blocks than this at once would be asked for little gain, and often on a free plan. */
const NARROW_PAGE = 10;
/** A node that has thrown old logs away will not find them again, so it is asked ever more rarely. */
const LONGEST_WAIT_MS = 3_600_000;
/** A cap lets more calls through with each minute. */
const BUDGET_WAIT_MS = 60_000;
/** What a range would cost is worked out again after this many turns, since reading shows what a node really takes. */
const TURNS_PER_VERDICT = 25;
/** Of a history that is too costly, the part that can hold open proposals is read if it takes no more than this. */
const MOST_WINDOW_CALLS = MOST_HISTORY_CALLS / 2;
/** Working that part out takes some forty calls for each DAO. */
const DAOS_PER_WINDOW = 5;

/** A DAO's history by its id, or a gap by its first block. */
type Job = number | `gap ${number}`;

/**
 * Fills in what happened before each of a chain's DAOs was added, and the gaps that the follower left, newest first.
 * `onPause` hears of a DAO whose history will take a while, or is not read at all.
 */
export function startHistory(following: Following, onPause: (daoId: number) => void) {
  const { db, log, chain, pace, uptime } = following;
  const refresher = createRefresher(following, "history");
  const setbacks = createSetbacks<Job>(uptime, pace.rest, LONGEST_WAIT_MS);
  const problems = new Map<Job, string>();
  /** The oldest block that each job may read, and for how many more turns that holds. */
  const verdicts = new Map<Job, { floor: number; turns: number }>();
  const paused = new Set<number>();
  /** The DAOs whose newest proposals have been read. */
  const shown = new Set<number>();

  async function floorOf(job: Job, judge: () => Promise<number>): Promise<number> {
    const known = verdicts.get(job);
    const verdict = known && known.turns > 0 ? known : { floor: await judge(), turns: TURNS_PER_VERDICT };
    verdicts.set(job, { ...verdict, turns: verdict.turns - 1 });
    return verdict.floor;
  }

  const costOf = (range: Gap, most?: number) => (chain.budget ? null : excessiveCost(chain, range, most));

  async function judgeHistory(dao: GovernorDao, range: Gap): Promise<number> {
    const calls = await costOf(range);
    // That no URL gives it stands until a page comes.
    if (calls !== (dao.historyCalls || null)) await db.daos.holdHistory(dao.id, calls);
    if (calls === null) return 0;
    return windowFloor([dao], range, dao.addedBlock);
  }

  /** Of a range that is too costly, the first block of the part that may hold these DAOs' open proposals. */
  async function windowFloor(daos: GovernorDao[], range: Gap, at?: number): Promise<number> {
    const head = (await following.freshLevel())?.head;
    let floor = range.to + 1;
    for (const dao of daos) {
      const start = head ? await openWindowStart(chain, dao, at ?? head.number, head) : null;
      const from = Math.max(start ?? floor, range.from);
      if (from < floor && (await costOf({ ...range, from }, MOST_WINDOW_CALLS)) === null) floor = from;
    }
    return floor;
  }

  function pagesOf({ profile, historyBlock }: GovernorDao, from: number, knownAt: number) {
    const filter = { addresses: [profile.address], topics: [GOVERNOR_TOPICS], knownAt };
    return chain.logs({ ...filter, from, to: (historyBlock ?? 0) - 1, newestFirst: true, background: true });
  }

  /** False if the page no longer adjoins what is stored. */
  async function store(dao: GovernorDao, page: LogPage, level: Level, signal: AbortSignal): Promise<boolean> {
    const found = await sortLogs(db, new Map([[dao.profile.address, dao.id]]), page.logs);
    const adjoins = await onBranch(following, level, async ({ daos, events }) => {
      if (!(await daos.extendHistory(dao.id, page))) return false;
      await events.add(found, "history");
      return true;
    });
    if (found.proposals.length === 0) return adjoins;
    // A status that cannot be read stays stale, and is asked for again once the logs are in.
    const statuses = refresher.refresh(signal).catch(() => {});
    // The newest proposals are the likeliest to be open, so their cards go before the next page. The rest overlap it.
    if (!shown.has(dao.id)) await statuses;
    shown.add(dao.id);
    return adjoins;
  }

  /**
   * Reads the newest blocks for as long as the start `isSought`, since that takes up to thirty calls in a row. With no
   * start it is harder to catch a node that hides old logs, so nothing is stored below the oldest log that it gave.
   */
  async function readNewest(dao: GovernorDao, level: Level, signal: AbortSignal, isSought: () => boolean) {
    let to = (dao.historyBlock ?? 0) - 1;
    let pages = 0;
    for await (const page of pagesOf(dao, 0, 0)) {
      const { logs } = page;
      const from = logs[0]?.blockNumber ?? to + 1;
      if (from <= to && !(await store(dao, { from, to, logs }, level, signal))) return;
      to = from - 1;
      if (++pages === EARLY_PAGES || page.to - page.from < NARROW_PAGE || !isSought() || signal.aborted) return;
    }
  }

  async function findStart(dao: GovernorDao, level: Level, signal: AbortSignal): Promise<void> {
    let isSought = true;
    // Under a cap no call is spent on haste. What fails here is met again, and reported, once the start is known.
    const newest = chain.budget ? null : readNewest(dao, level, signal, () => isSought).catch(() => {});
    try {
      // A node that keeps no old state cannot tell when the governor was made, and then there is only block 0.
      await db.daos.foundStart(dao.id, (await findStartBlock(chain, dao.profile.address)) ?? 0);
    } finally {
      isSought = false;
      await newest;
    }
  }

  /** False if all that may be read has been. */
  async function readHistory(dao: GovernorDao, level: Level, signal: AbortSignal): Promise<boolean> {
    if (dao.startBlock === null) return findStart(dao, level, signal).then(() => true);
    const whole = { from: dao.startBlock, to: (dao.historyBlock ?? 0) - 1 };
    const from = Math.max(whole.from, await floorOf(dao.id, () => judgeHistory(dao, whole)));
    if (from > whole.to) return false;

    for await (const page of readAhead(pagesOf(dao, from, dao.startBlock), PAGES_PER_TURN)) {
      if (!(await store(dao, page, level, signal)) || signal.aborted || page.from <= whole.from) return true;
    }
    pause(dao.id);
    return true;
  }

  async function fillGap(gap: Gap, level: Level, signal: AbortSignal): Promise<boolean> {
    const followed = (await db.daos.watched(chain.id)).filter(({ adopted }) => adopted);
    if (followed.length === 0) return db.gaps.close(chain.id, gap).then(() => true);
    const floor = await floorOf(`gap ${gap.from}`, async () => {
      if ((await costOf(gap)) === null) return 0;
      const daos = await Promise.all(followed.slice(0, DAOS_PER_WINDOW).map(({ id }) => db.daos.governor(id)));
      return windowFloor(
        daos.filter((dao) => dao !== undefined),
        gap,
      );
    });
    if (floor > gap.to) return false;
    await readAgain(
      following,
      { ...gap, from: Math.max(floor, gap.from) },
      { level, mostPages: PAGES_PER_TURN, signal },
    );
    return true;
  }

  function pause(job: Job): void {
    if (typeof job !== "number" || paused.has(job)) return;
    paused.add(job);
    onPause(job);
  }

  async function attempt(job: Job, takeTurn: () => Promise<boolean>): Promise<void> {
    try {
      const goesOn = await takeTurn();
      problems.delete(job);
      setbacks.forget(job);
      if (goesOn) return;
      // Another URL may have come to life by then.
      verdicts.delete(job);
      setbacks.rest(job);
    } catch (error) {
      if (!problems.has(job)) log.warn({ err: error, job }, "Could not load history; trying again");
      problems.set(job, problemOf(error));
      if (typeof job === "number" && error instanceof RequestDeclined) await db.daos.holdHistory(job, 0);
      setbacks.note(job, error instanceof OverBudget ? BUDGET_WAIT_MS : LONGEST_WAIT_MS);
    }
    pause(job);
  }

  /** Where each job stood at its last turn. One that has moved since starts its waits afresh. */
  const reached = new Map<Job, number | null>();

  async function load(signal: AbortSignal): Promise<void> {
    for (let level = following.level(); level && !signal.aborted; level = following.level()) {
      const known = level;
      const jobs = [
        ...(await db.gaps.list(chain.id)).map((gap) => ({
          job: `gap ${gap.from}` as const,
          at: gap.to,
          run: () => fillGap(gap, known, signal),
        })),
        ...(await db.daos.unfinished(chain.id)).map((dao) => ({
          job: dao.id,
          at: dao.historyBlock,
          run: () => readHistory(dao, known, signal),
        })),
      ].filter(({ job }) => !setbacks.isResting(job));
      if (jobs.length === 0) return refresher.refresh(signal);
      for (const { job, at, run } of jobs) {
        if (reached.get(job) !== at) setbacks.forget(job);
        reached.set(job, at);
        if (!signal.aborted) await attempt(job, run);
      }
    }
  }

  const loop = startLoop(load, pace.rest, (error) => log.debug({ err: error }, "Could not read an old proposal"));
  return {
    problem: (daoId: number) => problems.get(daoId) ?? null,
    wake() {
      for (const kept of [setbacks, verdicts, paused, shown]) kept.clear();
      refresher.retry();
      loop.wake();
    },
    async stop() {
      await loop.stop();
      await refresher.idle();
    },
  };
}
