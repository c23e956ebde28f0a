import { setTimeout as sleep } from "node:timers/promises";
import { ZeroAddress } from "ethers";
import type { Chain } from "../../../../chain/chain.ts";
import { isRpcFault, OverBudget } from "../../../../chain/errors.ts";
import { createGate } from "../../../../chain/rpc/gate.ts";
import { isDatabaseFault } from "../../../../db/fault.ts";
import type { Stale, SyncMode } from "../../../../db/stores/statuses.ts";
import { clocksAt } from "../../../../governance/governor/clock.ts";
import { readsAlike } from "../../../../governance/governor/profile.ts";
import type { KnownGovernorProposal } from "../../../../governance/governor/proposal.ts";
import { createKeyedPool } from "../../../runtime/keyed-pool.ts";
import { createSetbacks } from "../../../runtime/setbacks.ts";
import type { Following, Level } from "./following.ts";
import { readStatus } from "./read-status.ts";
import { type Answer, saveStatus } from "./save-status.ts";
import { createShares } from "./shares.ts";

/** How long a poll waits for statuses. A DAO that takes longer carries on beside the next polls. */
const PATIENCE_MS = 1000;
const DAOS_AT_ONCE = 8;
/** Of those, how many may be DAOs whose last reading failed. */
const FAILING_AT_ONCE = 1;
/** One DAO's calls in flight. If they all hang, the other DAOs still have most of the chain's places. */
const CALLS_AT_ONCE = 5;
const LONGEST_SETBACK_MS = 3_600_000;
/** One failure may be chance. */
const FAILURES_TO_REPORT = 2;

/** The chain as one DAO gets it. A node may answer a call with nothing, which would read as a missing function. */
function shareOf(chain: Chain): Chain {
  const gate = createGate(CALLS_AT_ONCE);
  return {
    ...chain,
    call: (call, atBlock) =>
      gate(false, async () => {
        let data = await chain.call(call, atBlock);
        for (let tries = 1; data === "0x" && tries < 3; tries++) data = await chain.call(call, atBlock);
        return data;
      }),
  };
}

/**
 * Asks the contracts about stale proposals. Each DAO is read apart, with its own faults and share of calls and time.
 * `onUnknown` hears of a DAO that has given a state which its dialect lacks.
 */
export function createRefresher(following: Following, mode: SyncMode, onUnknown?: (daoId: number) => void) {
  const { db, log, chain, pace, uptime, now } = following;
  const shares = createShares(uptime, pace.reading, mode, chain.budget?.hourly);
  const setbacks = createSetbacks<string>(uptime, pace.rest / 5, LONGEST_SETBACK_MS);
  const running = createKeyedPool<number>();
  /** The DAOs that wait for a turn. */
  const line = new Set<number>();
  const failing = new Set<number>();
  /** What went wrong that is no DAO's doing. */
  let fault: { error: unknown } | null = null;

  async function nextOf(daoId: number, { head }: Level) {
    const stale = await db.statuses.stale(daoId, mode, clocksAt(head));
    const ready = stale.filter(({ key }) => !setbacks.isResting(key));
    const untried = ready.filter(({ key }) => setbacks.failures(key) === 0);
    // What has failed before goes alone and last, since it may hang again.
    const picked: Stale[] = shares.pick(daoId, untried.length > 0 ? untried : ready.slice(-1));
    return { picked, isStarved: picked.length === 0 && ready.length > 0 };
  }

  async function noteFailure({ key, id, dao }: KnownGovernorProposal, error: unknown): Promise<void> {
    const failures = setbacks.note(key);
    if (failures === 1 && !failing.has(dao.id)) {
      log.warn({ err: error, dao: dao.profile.address }, "Could not read a proposal's status; trying again");
    }
    failing.add(dao.id);
    if (failures >= FAILURES_TO_REPORT) await db.findings.add(dao.id, "unreadable", [id]);
  }

  async function readBatch(daoId: number, picked: Stale[], level: Level): Promise<void> {
    const { head } = level;
    const own = shareOf(chain);
    const answers: Answer[] = [];
    const failures = new Map<KnownGovernorProposal, unknown>();
    const proposals = await db.statuses.whole(picked.map(({ key }) => key));
    const read = await Promise.allSettled(
      proposals.map(async (before) =>
        before.dropped ? { before, after: before } : readStatus(following, own, before, head),
      ),
    );
    for (const [index, before] of proposals.entries()) {
      const result = read[index];
      if (result?.status === "fulfilled") answers.push(result.value);
      else failures.set(before, result?.reason);
    }
    await db.transaction(async (stores) => {
      const profile = (await stores.daos.governor(daoId))?.profile;
      const isCurrent = ({ before }: Answer) => profile && readsAlike(profile, before.dao.profile);
      if (following.level()?.branch !== level.branch) return;
      for (const answer of answers.filter(isCurrent)) await saveStatus(stores, answer, mode, head, now());
    });
    following.onPosts();
    if (answers.some(({ before, after }) => after?.status?.state === "unknown" && before.status?.state !== "unknown"))
      onUnknown?.(daoId);
    for (const { before } of answers) setbacks.forget(before.key);
    shares.charge(daoId, answers.length);
    if (failures.size === 0) return void failing.delete(daoId);

    const errors = [...failures.values()];
    const ours = errors.find((error) => error instanceof OverBudget || isDatabaseFault(error));
    if (ours) throw ours;
    // A governor can make a call hang or fail just as a node can. A call that runs no code tells which it was.
    if (errors.some(isRpcFault)) await chain.call({ to: ZeroAddress, data: "0x" }, head.number);
    shares.charge(daoId, failures.size);
    for (const [proposal, error] of failures) await noteFailure(proposal, error);
  }

  /** Reads a few of a DAO's proposals. True if there may be more. */
  async function takeTurn(daoId: number): Promise<boolean> {
    const known = following.level();
    if (!known) return false;
    const { picked, isStarved } = await nextOf(daoId, known);
    if (picked.length > 0) {
      const level = await following.freshLevel();
      if (level) await readBatch(daoId, picked, level);
      return true;
    }
    if (mode === "live")
      await (isStarved ? db.findings.add(daoId, "waiting", [0n]) : db.findings.clear(daoId, ["waiting"]));
    return false;
  }

  function admit(signal: AbortSignal): void {
    for (const daoId of line) {
      if (running.size() >= DAOS_AT_ONCE || signal.aborted) return;
      const isCrowded = failing.has(daoId) && running.keys().filter((id) => failing.has(id)).length >= FAILING_AT_ONCE;
      if (running.has(daoId) || isCrowded) continue;
      line.delete(daoId);
      const turn = () =>
        takeTurn(daoId).then(
          (more) => void (more && line.add(daoId)),
          (error: unknown) => {
            fault = { error };
            line.clear();
          },
        );
      running.run(daoId, turn).then(() => admit(signal));
    }
  }

  return {
    idle: running.idle,

    /** Reads what is stale. Throws if the node or the database is why something could not be. */
    async refresh(signal: AbortSignal): Promise<void> {
      for (const daoId of await db.statuses.staleDaos(chain.id, mode)) line.add(daoId);
      const earlier = running.keys();
      admit(signal);
      // A DAO that was slow at the last poll is not waited for again.
      const started = running.keys().filter((daoId) => !earlier.includes(daoId));
      const waited = earlier.length === 0 ? running.idle() : Promise.all(started.map(running.get));
      if (running.size() > 0) await Promise.race([waited, sleep(PATIENCE_MS, undefined, { ref: false })]);
      const found = fault;
      fault = null;
      if (found) throw found.error;
    },

    /** Whether `refresh` would make a call. */
    async hasWork(): Promise<boolean> {
      const level = following.level();
      for (const daoId of await db.statuses.staleDaos(chain.id, mode)) {
        if (!running.has(daoId) && (!level || (await nextOf(daoId, level)).picked.length > 0)) return true;
      }
      return fault !== null;
    },

    retry: setbacks.clear,
  };
}
