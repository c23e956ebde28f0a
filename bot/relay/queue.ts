import type { Market } from "../../chain/relay/fees.ts";
import { broadcast, countSent } from "../../chain/relay/transactions.ts";
import type { Job } from "../../db/stores/relays.ts";
import { backOff } from "../../governance/back-off.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { Hex } from "../../governance/hex.ts";
import { Problem, phraseOf, throwIf } from "../../governance/problems/problem.ts";
import { Refusal } from "../../governance/refusal.ts";
import { admit, drop, reprice } from "./budget.ts";
import { affordableFees, recheck } from "./quote.ts";
import type { Relayer } from "./relayer.ts";
import { watchReorgs } from "./reorgs.ts";
import { settle } from "./settle.ts";
import { blankCall, isSigned, replace, type SentJob, saveSent, sign } from "./sign.ts";

const STUCK_MS = 60_000;
const FIRST_RECHECK_MS = 4000;
/** Geth keeps no more than this for one account behind a missing nonce. */
const MOST_IN_FLIGHT = 64;

/** Gives one round of work on a chain's queue. With no open job, a round asks the node nothing. */
export function queueWorker(relayer: Relayer): (signal: AbortSignal) => Promise<void> {
  const { db, chain, address, log, steady } = relayer;
  const undoReorged = watchReorgs(relayer);
  /** What this process has put to the node, by job. Being in memory, it has all sent again after a restart. */
  const offered = new Map<number, Hex>();
  const isStuck = ({ signed }: SentJob) => steady() - signed.at >= STUCK_MS;
  const isDue = ({ unchecked }: Job) =>
    !unchecked || steady() - unchecked.at >= backOff(unchecked.times - 1, FIRST_RECHECK_MS, STUCK_MS);

  /** Whether the node has the job's transaction. */
  async function offer(job: SentJob): Promise<boolean> {
    const { raw, nonce } = job.signed;
    if (offered.get(job.id) === raw) return job.refusals === 0;
    const refusal = await broadcast(chain, raw);
    if (refusal !== null) log.warn({ nonce, refusal }, "The node would not take a relayed transaction");
    const refusals = refusal === null ? 0 : job.refusals + 1;
    if (refusals !== job.refusals) await saveSent(relayer, { ...job, refusals });
    offered.set(job.id, raw);
    return refusal === null;
  }

  /** Uses up a nonce that no job has, as when somebody else's transaction from this key was dropped. */
  async function fillGap(nonce: number): Promise<void> {
    const actKey = `filler:${chain.id}:${nonce}`;
    const request = { actKey, conflictKey: actKey, ticket: null, call: blankCall(relayer) };
    // A crash can leave one that was taken on and never signed.
    const job =
      (await db.relays.openIn(actKey)) ?? (await admit(relayer, { ...request, kind: "filler", share: "upkeep" }));
    if (job?.state === "queued") await offer(await sign(relayer, job, nonce));
  }

  /** Settles the jobs that are mined, and moves the rest along. Returns those, or `null` if they hold up the line. */
  async function tend(sent: SentJob[]): Promise<SentJob[] | null> {
    const used = await countSent(chain, address, "latest");
    const waiting = sent.filter(({ signed }) => signed.sender === address && signed.nonce >= used);
    const over = sent.filter((job) => !waiting.includes(job));
    for (const job of over) {
      offered.delete(job.id);
      await settle(relayer, job);
    }
    if (over.length > 0) await relayer.balance();

    const [first] = waiting.sort((one, other) => one.signed.nonce - other.signed.nonce);
    if (first && first.signed.nonce > used && isStuck(first)) {
      await fillGap(used);
      return null;
    }
    for (let job of waiting) {
      if (isStuck(job)) {
        job = await replace(relayer, job, { first: job.signed.nonce === used });
        offered.delete(job.id);
      }
      if (!(await offer(job))) return null;
    }
    return waiting;
  }

  /** A queued job after a last check, on terms that will do now. `null` if it has to wait, or was dropped. */
  async function readied(job: Job, market: Market): Promise<Job | null> {
    try {
      if (job.kind === "filler") throw new Problem(phrase("gapClosed"));
      const { problem, unchecked } = await recheck(relayer, job);
      throwIf(problem);
      const checked = { ...job, unchecked };
      if (unchecked) return await db.relays.save(checked).then(() => null);
      if (market.price <= job.terms.maxFee) return checked;
      return await reprice(relayer, checked, { ...job.terms, ...affordableFees(relayer, market) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await drop(relayer, job, phraseOf(error));
      return null;
    }
  }

  async function send(queued: Job[], waiting: SentJob[], signal: AbortSignal): Promise<void> {
    const [market, counted, lastMined] = await Promise.all([
      relayer.market(),
      countSent(chain, address, "pending"),
      db.relays.lastMined(chain.id),
    ]);
    // A node that lags, or that has lost its pool, counts too few.
    const known = [lastMined, ...waiting].map((job) => (job?.signed?.sender === address ? job.signed.nonce + 1 : 0));
    let nonce = Math.max(counted, ...known);
    for (const job of queued) {
      if (signal.aborted) return;
      const ready = await readied(job, market);
      if (ready && !(await offer(await sign(relayer, ready, nonce++)))) return;
    }
    // A fast chain has mined them already.
    relayer.wake();
  }

  return async (signal) => {
    await undoReorged();
    const sent = (await db.relays.list(chain.id, "sent")).filter(isSigned);
    const waiting = sent.length > 0 ? await tend(sent) : [];
    if (!waiting || waiting.length >= MOST_IN_FLIGHT) return;
    const queued = (await db.relays.list(chain.id, "queued")).filter(isDue).slice(0, MOST_IN_FLIGHT - waiting.length);
    if (queued.length > 0) await send(queued, waiting, signal);
  };
}
