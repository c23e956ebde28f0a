import { asGovernorProposal } from "../../../../governance/governor/proposal.ts";
import { startLoop } from "../../../runtime/loop.ts";
import { createRateLimit } from "../../../runtime/rate-limit.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import { renewAnalysis } from "../analysis/analyse.ts";
import type { Following } from "./following.ts";

/** A DAO can save up this many simulations, and earns them at the pace of its status readings. */
const SAVED = 60;
const PER_TURN = 4;
/** One that fails may have hung, and kept every other DAO waiting. */
const COST_OF_FAILURE = 5;
const LONGEST_WAIT_MS = 1_800_000;

/** Simulates a chain's unfinished proposals again as they fall due, a few for each DAO in turn. */
export function startUpkeep(following: Following) {
  const { db, log, chain, pace, uptime } = following;
  const savings = createRateLimit<number>(uptime, SAVED, pace.reading);
  const setbacks = createSetbacks<string>(uptime, pace.rest, LONGEST_WAIT_MS);

  /** True if there may be more. */
  async function takeTurn(daoId: number, chainTime: number, signal: AbortSignal): Promise<boolean> {
    const most = Math.min(PER_TURN, savings.left(daoId));
    const due = most > 0 ? (await db.analyses.due(daoId, chainTime)).filter(({ key }) => !setbacks.isResting(key)) : [];
    for (const { key, outdated } of due.slice(0, most)) {
      const proposal = signal.aborted ? undefined : await db.proposals.get(key);
      if (!proposal) return false;
      const hasFailed = (await renewAnalysis(following, asGovernorProposal(proposal), chainTime, outdated)).due === 0;
      savings.charge(daoId, hasFailed ? COST_OF_FAILURE : 1);
      following.onPosts();
      if (hasFailed) return !setbacks.note(key);
      setbacks.forget(key);
    }
    return due.length > most;
  }

  async function look(signal: AbortSignal): Promise<void> {
    const head = following.level()?.head;
    const daoIds = head ? await db.analyses.dueDaos(chain.id, head.timestamp) : [];
    // While the follower catches up, a proposal that looks unfinished may have been executed.
    if (!head || daoIds.length === 0 || ((await db.cursors.get(chain.id))?.block ?? -1) < head.number) return;
    for (const daoId of daoIds) if (await takeTurn(daoId, head.timestamp, signal)) loop.wake();
  }

  const loop = startLoop(look, pace.rest, (error) => log.debug({ err: error }, "Could not simulate proposals again"));
  return {
    retry(): void {
      setbacks.clear();
      loop.wake();
    },
    stop: loop.stop,
  };
}
