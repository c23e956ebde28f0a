import { type Block, type Chain, type Log, requireBlock } from "../../../../chain/chain.ts";
import { NodeBehind } from "../../../../chain/errors.ts";
import { GOVERNOR_TOPICS } from "../../../../chain/events.ts";
import { clocksAt } from "../../../../governance/governor/clock.ts";
import type { Context } from "../../../runtime/context.ts";
import type { LogWatcher } from "../../../runtime/log-watcher.ts";
import { startLoop } from "../../../runtime/loop.ts";
import { startAudit } from "../audit/audit.ts";
import { createAligner } from "./align.ts";
import { createFeeds } from "./feeds.ts";
import { type Following, type Level, problemOf, spendingOn } from "./following.ts";
import { startHistory } from "./history.ts";
import { msUntil, type Pace } from "./pace.ts";
import { logReader, type Wanted, type Watched, wantedLogs } from "./read-logs.ts";
import { createRefresher } from "./refresh.ts";
import { startUpkeep } from "./upkeep.ts";

/** A chain is out of sync once this many polls, and at least `PATIENCE_MS`, have passed without a good one. */
const PATIENCE_POLLS = 5;
const PATIENCE_MS = 5000;
/** The calls of a poll that reads everything. */
const POLL_CALLS = 4;
/** Some nodes keep the state of 100 blocks, which on Arbitrum are 25 seconds. */
const FRESH_MS = 8000;
/** A log that is heard before the node gives its block has the head asked for again this soon, for this long. */
const AHEAD_OF_HEAD = { everyMs: 1000, forMs: 5000 };

/** A busy token logs all the time, so the watcher's logs have the head read no more often than this. */
const WATCHED_WAIT_MS = 30_000;

const isGovernors = ({ topics }: Log) => GOVERNOR_TOPICS.includes(topics[0] ?? "");

export interface FollowerOptions {
  pace: Pace;
  confirmations: number;
  watcher: LogWatcher;
  onPosts(): void;
}

export type Follower = ReturnType<typeof startFollower>;

/** Follows every governor of one chain: live in one loop, with history, the audit and upkeep in others that never hold it up. */
export function startFollower(
  parent: Context,
  chain: Chain,
  { pace, confirmations, watcher, onPosts }: FollowerOptions,
) {
  const context = { ...parent, log: parent.log.child({ chain: chain.id }) };
  const { db, log, uptime } = context;
  let tip: Block | undefined;
  let head: Block | undefined;
  let headAt = Number.NEGATIVE_INFINITY;
  let branch = 0;
  let aligned = false;
  let activity: "open" | "idle" = "open";
  let levelAt: number | null = null;
  let problem: string | null = null;
  let stopped = false;
  /** Those who wait for the next reading of the head. */
  let awaitingHead: (() => void)[] = [];

  const level = (): Level | null => (head && aligned ? { head, branch } : null);

  function nextHead(): Promise<void> {
    if (stopped) return Promise.resolve();
    live.wake();
    return new Promise((resolve) => awaitingHead.push(resolve));
  }

  const following: Following = {
    ...context,
    chain,
    pace,
    level,
    onPosts,
    wake: () => live.wake(),
    async freshLevel() {
      if (head && uptime() - headAt > FRESH_MS) await nextHead();
      return level();
    },
  };
  const feeds = createFeeds(context, chain, following.wake);
  const refresher = createRefresher(spendingOn(following, "status"), "live", (daoId) => audit.prompt(daoId, true));
  const logs = logReader(context, chain, {
    feeds,
    watcher,
    onExecuted: (daoId) => audit.prompt(daoId),
    onUpgraded: (daoId) => audit.prompt(daoId, true),
    onGap() {
      history.wake();
      audit.retry();
    },
  });
  const align = createAligner(context, chain, {
    onReorg: () => watcher.onReorg(chain.id),
    onRewind(block) {
      branch++;
      aligned = false;
      logs.forgetAbove(block);
      feeds.distrust();
    },
  });

  async function confirmedHead(): Promise<Block> {
    const askedAt = uptime();
    const latest = await requireBlock(chain, "latest");
    feeds.saw(latest.number, askedAt);
    if (confirmations === 0) return latest;
    if (head && latest.hash === tip?.hash && problem === null) return head;
    const confirmed = await requireBlock(chain, Math.max(0, latest.number - confirmations));
    tip = latest;
    return confirmed;
  }

  /** Whether a feed that has nothing new is all that there is to ask. */
  async function isQuiet(): Promise<boolean> {
    const way = feeds.way();
    if (!head || way === "ranges" || problem !== null || awaitingHead.length > 0) return false;
    const age = uptime() - headAt;
    if (age >= pace.head[way][activity] || (await refresher.hasWork())) return false;
    if (((await db.cursors.get(chain.id))?.settled ?? -1) < feeds.scanTo()) return false;
    if (age >= msUntil(await db.statuses.boundaries(chain.id), clocksAt(head), chain.id)) return false;
    await feeds.take(head.number, true);
    const news = feeds.news();
    const canWait = news.length === 0 || (age < WATCHED_WAIT_MS && !news.some(isGovernors));
    return canWait && feeds.scanTo() <= head.number;
  }

  async function readToHead(daos: Watched[], wanted: Wanted, signal: AbortSignal): Promise<void> {
    const began = uptime();
    const candidate = await confirmedHead();
    const cursor = await align(daos, candidate);
    if (!cursor) throw new NodeBehind(`The node is at block ${candidate.number}, behind what Gavel has read.`);
    const reached = Math.min(head?.number ?? 0, candidate.number);
    head = candidate;
    headAt = began;
    aligned = true;
    const newcomers = daos.filter((dao) => !dao.adopted).map((dao) => dao.id);
    if (newcomers.length > 0) {
      await db.daos.adopt(newcomers, cursor.settled + 1);
      logs.forgetAbove(-1);
      feeds.distrust();
      history.wake();
    }
    const due = logs.isDue(cursor, head);
    await feeds.take(reached, due);
    if (due || feeds.due(head.number).length > 0) await logs.catchUp(wanted, cursor, head, signal);
    await db.statuses.markDue(chain.id, clocksAt(head));
    await refresher.refresh(signal);
    activity = (await db.statuses.hasOpen(chain.id)) ? "open" : "idle";
  }

  async function poll(signal: AbortSignal): Promise<void> {
    const daos = await db.daos.watched(chain.id);
    if (daos.length === 0) feeds.close();
    else {
      const wanted = await wantedLogs(chain.id, daos, watcher);
      await feeds.open(wanted.filter);
      if (!daos.every((dao) => dao.adopted) || !(await isQuiet())) await readToHead(daos, wanted, signal);
    }
    if (problem !== null) log.info("Following the chain again");
    problem = null;
    levelAt = uptime();
  }

  function releaseWaiting(waiting = awaitingHead): void {
    awaitingHead = awaitingHead.filter((resolve) => !waiting.includes(resolve));
    for (const resolve of waiting) resolve();
  }

  async function pollWithinBudget(signal: AbortSignal): Promise<void> {
    if (chain.budget?.isLiveAhead()) return;
    const waiting = [...awaitingHead];
    await poll(signal).finally(() => releaseWaiting(waiting));
  }

  function reportPoll(error: unknown): void {
    if (stopped) return;
    if (problem === null) log.warn({ err: error }, "Could not follow the chain; trying again");
    problem = problemOf(error);
  }

  const lookMs = () => pace.look[feeds.way()][activity];
  const restMs = () =>
    confirmations === 0 && feeds.news(AHEAD_OF_HEAD.forMs).some(isGovernors)
      ? Math.min(lookMs(), AHEAD_OF_HEAD.everyMs)
      : lookMs();

  const audit = startAudit(spendingOn(following, "audit"), feeds.missed);
  const history = startHistory(spendingOn(following, "history"), audit.prompt);
  const upkeep = startUpkeep(spendingOn(following, "simulation"));
  const live = startLoop(pollWithinBudget, restMs, reportPoll);

  return {
    /** Whether it has been level with the chain lately, and what has stopped it since it last was. */
    health() {
      const pollMs = Math.max(lookMs(), POLL_CALLS * (chain.budget?.liveCallMs ?? 0));
      const isLevel = levelAt !== null && uptime() - levelAt <= Math.max(PATIENCE_MS, PATIENCE_POLLS * pollMs);
      return { isLevel, problem, way: feeds.way(), audits: audit.rounds() };
    },
    historyProblem: history.problem,
    wake: () => void nextHead(),
    retry() {
      void nextHead();
      refresher.retry();
      history.wake();
      audit.retry();
      upkeep.retry();
    },
    async stop() {
      stopped = true;
      releaseWaiting();
      await Promise.all([live.stop(), history.stop(), audit.stop(), upkeep.stop()]);
      await refresher.idle();
      feeds.close();
    },
  };
}
