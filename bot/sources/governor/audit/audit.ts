import { unlessDeclined } from "../../../../chain/errors.ts";
import { historyProgress } from "../../../../governance/daos/dao.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { startLoop } from "../../../runtime/loop.ts";
import { createRateLimit } from "../../../runtime/rate-limit.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import { type Following, type Level, onBranch } from "../sync/following.ts";
import { readAgain } from "../sync/read-again.ts";
import { checkIds, type IdMemory, idMemory } from "./check-ids.ts";
import { checkVotes } from "./check-votes.ts";
import { checkWiring } from "./check-wiring.ts";

/** So a round costs the same for a thousand DAOs as for five. */
const DAOS_PER_ROUND = 5;
/** The unfinished proposals of one DAO that a round reads again. Those that only wait to be taken up are many. */
const RECHECKS = [
  [["pending", "active", "queued"], 4],
  [["succeeded", "unknown"], 1],
] as const;
/** The blocks since the last round are read a second time if they fit in this many calls. Otherwise the newest are. */
export const SWEEP = { mostPages: 16, judgeAfter: 4 };
/** Each takes some eighty calls, and a governor can claim any number of upgrades. */
const PROBES_AT_ONCE = 4;
const MOST_STRAYS = 200;
const LONGEST_WAIT_MS = 6 * 3_600_000;

/**
 * Checks a chain's record against its contracts, and reads again what does not agree. `feedMissed` hears of the first
 * block in which a log was found that way, and says whether a feed should have brought it.
 */
export function startAudit(following: Following, feedMissed: (block: number) => boolean) {
  const { db, log, chain, pace, uptime } = following;
  const memories = new Map<number, IdMemory>();
  const daoSetbacks = createSetbacks<number>(uptime, pace.rest, LONGEST_WAIT_MS);
  const voteSetbacks = createSetbacks<string>(uptime, pace.round / 4, LONGEST_WAIT_MS);
  const searchSetbacks = createSetbacks<number>(uptime, pace.rest, LONGEST_WAIT_MS);
  /** The head at which each DAO was last asked. While the chain stands still there is nothing new to ask. */
  const askedAt = new Map<number, string>();
  const prompted = new Set<number>();
  /** The DAOs that have shown a sign of an upgrade. */
  const suspects = new Set<number>();
  const probes = createRateLimit<number>(uptime, PROBES_AT_ONCE, 4 * pace.round);
  let lastInRound = 0;
  let roundAt = uptime();
  let rounds = 0;
  let lateLogs = 0;

  async function noteLate(blocks: number[]): Promise<void> {
    if (blocks.length === 0) return;
    lateLogs += blocks.length;
    const from = blocks.reduce((least, block) => Math.min(least, block));
    log.info({ logs: blocks.length, from }, "The audit found logs that were not stored");
    const cursor = await db.cursors.get(chain.id);
    // A feed that is only late has its logs read twice, and is not blamed.
    if (cursor && from <= cursor.settled && feedMissed(from)) {
      await db.transaction(({ gaps }) => gaps.add(chain.id, { from, to: cursor.settled }));
    }
  }

  /** A search for what is missing is made ever more rarely, for as long as it finds nothing. */
  async function findProposals(dao: GovernorDao, isMissing: boolean, thorough: boolean): Promise<void> {
    if (!isMissing) searchSetbacks.forget(dao.id);
    const walks = isMissing ? !searchSetbacks.isResting(dao.id) : thorough;
    const hasLeads = (await db.findings.proposalIds(dao.id, ["lead"])).length > 0;
    const level = await (walks || hasLeads ? following.freshLevel() : following.level());
    if (!level || !(walks || hasLeads || isMissing)) return;
    if (walks) searchSetbacks.note(dao.id);
    const memory = idMemory(dao, level, memories.get(dao.id));
    memories.set(dao.id, memory);
    const found = await checkIds(following, dao, { level, memory, thorough: walks });
    if (found.length > 0) searchSetbacks.forget(dao.id);
    await noteLate(found);
  }

  /** `inRound` lets no difference in votes be, even at a head that was asked about: its status may have come since. */
  async function visit(stored: GovernorDao, asked: boolean, inRound: boolean): Promise<void> {
    let dao = stored;
    const { audited, findings } = await db.findings.health(dao);
    const isFirst = !audited && historyProgress(dao) === 1;
    if (isFirst && !asked && (await db.audits.hasUnread(dao.id))) return;
    const thorough = asked || isFirst;
    const level = await (thorough ? following.freshLevel() : following.level());
    if (!level) return;

    const lateBefore = lateLogs;
    if (isFirst) await db.findings.add(dao.id, "lead", await db.audits.strays(dao.id, MOST_STRAYS));
    if (thorough) {
      const isSuspect = suspects.has(dao.id);
      let hasProbed = false;
      const mayProbe = () => {
        hasProbed = probes.take(stored.id);
        if (hasProbed) suspects.delete(stored.id);
        return hasProbed;
      };
      dao = await checkWiring(following, dao, { level, isSuspect, mayProbe }).catch((error: unknown) => {
        if (hasProbed) suspects.add(stored.id);
        throw error;
      });
    }
    await findProposals(
      dao,
      findings.some(({ kind }) => kind === "missing"),
      thorough,
    );
    await noteLate(await checkVotes(following, dao, { level, setbacks: voteSetbacks, thorough: thorough || inRound }));
    // What has just been found has yet to be checked itself.
    if (isFirst && lateLogs === lateBefore) await db.audits.markAudited(dao.id);
    // Only the whole history tells who has never been paid.
    if (isFirst) await db.analyses.outdateUnseen(dao.id);
  }

  /** One DAO's trouble is its own. False if there was any. */
  async function attempt(daoId: number, asked: boolean, inRound = false): Promise<boolean> {
    const dao = await db.daos.governor(daoId);
    if (!dao || dao.startBlock === null || daoSetbacks.isResting(daoId)) return !dao;
    try {
      await visit(dao, asked, inRound);
      daoSetbacks.forget(daoId);
      return true;
    } catch (error) {
      if (daoSetbacks.note(daoId, pace.round) === 1) {
        log.warn({ err: error, dao: dao.profile.address }, "Could not audit a DAO; trying again");
      }
      return false;
    }
  }

  async function sweep(level: Level, signal: AbortSignal): Promise<void> {
    const to = (await db.cursors.get(chain.id))?.settled ?? -1;
    const from = ((await db.cursors.swept(chain.id)) ?? to) + 1;
    if (from <= to)
      await unlessDeclined(readAgain(following, { from, to }, { level, signal, ...SWEEP }).then(noteLate));
    await onBranch(following, level, ({ cursors }) => cursors.setSwept(chain.id, to));
  }

  async function round(signal: AbortSignal): Promise<void> {
    roundAt = uptime();
    const daoIds = (await db.daos.watched(chain.id)).flatMap(({ id, adopted }) => (adopted ? id : []));
    const level = daoIds.length > 0 ? await following.freshLevel() : null;
    if (!level) return;
    const { head } = level;
    const inTurn = daoIds.sort((a, b) => Number(a <= lastInRound) - Number(b <= lastInRound) || a - b);
    for (const daoId of inTurn.slice(0, DAOS_PER_ROUND)) {
      lastInRound = daoId;
      if (signal.aborted) continue;
      if (await attempt(daoId, askedAt.get(daoId) !== head.hash, true)) askedAt.set(daoId, head.hash);
      for (const [states, most] of RECHECKS) await db.audits.recheck(daoId, [...states], head.number, most);
    }
    if ((await db.statuses.staleDaos(chain.id, "live")).length > 0) following.wake();
    await sweep(level, signal);
    rounds++;
  }

  async function look(signal: AbortSignal): Promise<void> {
    if (!following.level()) return;
    for (const daoId of new Set([...prompted, ...(await db.audits.waiting(chain.id))])) {
      const asked = prompted.delete(daoId);
      if (!signal.aborted && !(await attempt(daoId, asked)) && asked) prompted.add(daoId);
    }
    if (uptime() - roundAt >= pace.round && !signal.aborted) await round(signal);
  }

  const loop = startLoop(look, pace.rest, (error) => log.debug({ err: error }, "Could not end a round of the audit"));
  return {
    rounds: () => rounds,
    /** Has a DAO's wiring and list of proposals read now, and with a sign that it `isUpgraded`, has it probed again. */
    prompt(daoId: number, isUpgraded = false): void {
      if (isUpgraded) suspects.add(daoId);
      prompted.add(daoId);
      loop.wake();
    },
    /** Forgets every wait, and holds a round now. */
    retry(): void {
      for (const kept of [daoSetbacks, voteSetbacks, searchSetbacks, askedAt]) kept.clear();
      roundAt = Number.NEGATIVE_INFINITY;
      loop.wake();
    },
    stop: loop.stop,
  };
}
