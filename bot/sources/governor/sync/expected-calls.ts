import { addTraffic, callsIn, MONTH_MS, type Traffic } from "../../../../chain/free-plans.ts";
import { usualBlockSeconds } from "../../../../chain/known-chains.ts";
import { createBudget } from "../../../../chain/rpc/budget.ts";
import { AGAIN_SECONDS } from "../analysis/analyse.ts";
import { SWEEP } from "../audit/audit.ts";
import { KEEP_ALIVE_MS } from "./feeds.ts";
import { paceOf, type Way } from "./pace.ts";
import { MAX_UNSETTLED, SETTLE_MS } from "./recent-blocks.ts";

/** Following should leave this much of a free plan to members, roles and the treasury, and bring a card this soon. */
export const GOAL = { share: 0.5, cardMs: 30_000 };

/** A vote is open at all times. Each vote has a block of its own, and they are spread out. */
export const BUSY_MONTH = { proposals: 20, votes: 6000, openAtOnce: 4 };

const DAY_MS = 86_400_000;
/** For a chain that we do not know. */
const LIKELY_BLOCK_SECONDS = 2;

// How the follower and the audit go about their work. `npm run bench -- plans` fails if they come to differ.
/** A sweep's calls that try the node against a known log, and that feel for the oldest block that it still has. */
const SWEEP_CHECKS = 1;
const TO_FIND_EDGE = 20;
const CALLS_PER_AUDIT = 3;
const CALLS_PER_STATUS = 5;
/** For a payment. A change of the governor's own settings takes twice as many. */
const CALLS_PER_SIMULATION = 3;
/** It is made, opens, has its reminder, closes, is queued, becomes ready and is executed, and most of those simulate its actions. */
const PROPOSAL = { changes: 7, logs: 3, otherCalls: 20 };
const BYTES_PER_LOG = 1000;

export type Activity = "idle" | "busy";

/** One DAO on one chain, as the node and the settings have it followed. */
export interface Setup {
  chainId: number;
  way: Way;
  /** The most blocks in one `eth_getLogs`. */
  widestRange: number;
  /** Whether the node has no logs older than that range. */
  isPruned?: boolean;
  pollMs?: number | undefined;
  dailyCalls?: number | undefined;
  confirmations?: number | undefined;
}

export const blockMsOf = (chainId: number) => (usualBlockSeconds(chainId) ?? LIKELY_BLOCK_SECONDS) * 1000;

const calls = (counts: Traffic["calls"]) => ({ calls: counts });
const roundUp = (ms: number, step: number) => Math.max(1, Math.ceil(ms / step)) * step;

/** The `eth_getLogs` with which a round of the audit reads the blocks since the last a second time. */
function sweepCalls({ chainId, widestRange, isPruned }: Setup, roundMs: number): number {
  const blockMs = blockMsOf(chainId);
  const pages = Math.max(1, Math.ceil(roundMs / blockMs / widestRange));
  // Blocks are gone before they settle, so the first page is halved down to one block and then given up.
  if (isPruned && SETTLE_MS / blockMs > widestRange) return Math.ceil(Math.log2(widestRange)) + 1;
  if (isPruned && pages > 1) return TO_FIND_EDGE;
  return SWEEP_CHECKS + (pages > SWEEP.mostPages ? SWEEP.judgeAfter : pages);
}

/** A month with no cap on calls: what watching the chain takes, and the rest. */
function uncapped(setup: Setup, activity: Activity) {
  const { chainId, way, widestRange, pollMs, confirmations = 0 } = setup;
  const pace = paceOf(chainId, pollMs);
  const blockMs = blockMsOf(chainId);
  const mode = activity === "busy" ? "open" : "idle";
  const { proposals, votes, openAtOnce } = activity === "busy" ? BUSY_MONTH : { proposals: 0, votes: 0, openAtOnce: 0 };
  const lookMs = pace.look[way][mode];
  const readMs = way === "ranges" ? lookMs : roundUp(pace.head[way][mode], lookMs);

  const blocksApart = readMs / blockMs;
  const findsNewBlock = Math.min(1, blocksApart);
  // The head names its parent, so only a longer step takes another header to rule out a reorg.
  const headers = 1 + Math.min(1, Math.max(0, blocksApart - 1)) + (confirmations > 0 ? findsNewBlock : 0);
  const stepMs = Math.max(readMs, blockMs);
  const reread = stepMs / blockMs + Math.min(roundUp(SETTLE_MS, stepMs) / blockMs, MAX_UNSETTLED);
  const read = calls({
    eth_getBlockByNumber: headers,
    ...(way === "ranges" && { eth_getLogs: findsNewBlock * Math.max(1, Math.ceil(reread / widestRange)) }),
  });

  const rounds = MONTH_MS / pace.round;
  const changes = votes + proposals * PROPOSAL.changes;
  // A reading out of turn puts off the next one by half a turn, on average.
  const reads = MONTH_MS / readMs + (rounds * (openAtOnce > 0 ? 2 : 1) + (way === "ranges" ? 0 : changes)) / 2;
  const filterMs = { subscription: roundUp(KEEP_ALIVE_MS, lookMs), filter: lookMs, ranges: Number.POSITIVE_INFINITY };
  const pushed = way === "subscription" ? votes + proposals * PROPOSAL.logs : 0;
  const live = addTraffic(
    [reads, read],
    [MONTH_MS / filterMs[way], calls({ eth_getFilterChanges: 1 })],
    [way === "subscription" ? 0 : changes, calls({ eth_getBlockByNumber: Number(lookMs > 2 * blockMs) })],
    [pushed, { pushedLogs: 1, pushedBytes: BYTES_PER_LOG }],
  );

  const rest = addTraffic(
    [rounds, calls({ eth_call: CALLS_PER_AUDIT, eth_getLogs: sweepCalls(setup, pace.round) })],
    [rounds * openAtOnce + changes, calls({ eth_call: CALLS_PER_STATUS })],
    // Each is simulated again as time passes, and when another passes or is executed.
    [openAtOnce * (MONTH_MS / 1000 / AGAIN_SECONDS + 2 * proposals), calls({ eth_call: CALLS_PER_SIMULATION })],
    [proposals, calls({ eth_call: PROPOSAL.otherCalls })],
  );
  return { live, rest, lookMs, callsPerRead: callsIn(addTraffic([1, read])) };
}

/** The most calls that a cap lets watching the chain make in a month. */
const liveCallsUnder = (dailyCalls: number) => MONTH_MS / createBudget(dailyCalls, () => 0).liveCallMs;

/** A month of following and auditing one DAO. It leaves out history, members' commands, roles and the treasury. */
export function expectedCalls(setup: Setup, activity: Activity): Traffic {
  const { live, rest } = uncapped(setup, activity);
  const { dailyCalls } = setup;
  if (dailyCalls === undefined) return addTraffic([1, live], [1, rest]);
  const liveCalls = Math.min(callsIn(live), liveCallsUnder(dailyCalls));
  const left = (dailyCalls * MONTH_MS) / DAY_MS - liveCalls;
  return addTraffic([liveCalls / callsIn(live), live], [Math.min(1, left / callsIn(rest)), rest]);
}

/** The lowest `RPC_DAILY_CALLS` that does not slow the following of a busy DAO. */
export function dailyCallsNeeded(setup: Setup): number {
  const { live, rest } = uncapped(setup, "busy");
  const aMillion = 1_000_000;
  const forLive = (callsIn(live) * aMillion) / liveCallsUnder(aMillion);
  return Math.ceil(Math.max(forLive, ((callsIn(live) + callsIn(rest)) * DAY_MS) / MONTH_MS));
}

/** How long after its block a proposal may go unnoticed. */
export function slowestCardMs(setup: Setup): number {
  const { chainId, way, dailyCalls, confirmations = 0 } = setup;
  const waits = (["idle", "busy"] as const).map((activity) => {
    const { live, lookMs, callsPerRead } = uncapped(setup, activity);
    const usual = way === "subscription" && confirmations === 0 ? 0 : lookMs;
    const allowed = dailyCalls === undefined ? Number.POSITIVE_INFINITY : liveCallsUnder(dailyCalls);
    return callsIn(live) > allowed ? roundUp((callsPerRead * MONTH_MS) / allowed, lookMs) + usual : usual;
  });
  return Math.max(...waits) + confirmations * blockMsOf(chainId);
}
