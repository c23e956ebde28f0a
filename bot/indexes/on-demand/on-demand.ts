import { setTimeout as sleep } from "node:timers/promises";
import { isDatabaseFault } from "../../../db/fault.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Freshness } from "../../../governance/figures/treasury.ts";
import type { Context } from "../../runtime/context.ts";
import { createKeyedPool } from "../../runtime/keyed-pool.ts";
import { createRateLimit } from "../../runtime/rate-limit.ts";
import { hasAllowance } from "./allowance.ts";
import type { Index } from "./index-spec.ts";
import { refresh } from "./refresh.ts";

/** A DAO is refreshed this often at most. Members may run ahead of that by a few refreshes, and so may its ledger. */
const REST_MS = 30_000;
const MEMBER_BURST = 20;
const VISITOR_BURST = 10;
/** The public may too, when there is a new block to read. */
const NEWS_BURST = 20;
const RETRY_MS = 5000;
/** Once these shares of the allowance are used, the public gets only a slow pace. An open page would use it all up. */
const SPARING = { share: 0.25, ms: 5 * 60_000 };
const SCARCE = { share: 0.5, ms: 30 * 60_000 };
/** The public starts no refresh while this many are running. */
const PUBLIC_AT_ONCE = 2;
const MEMBER_WAIT_MS = 5000;

const FAILED = "The last attempt to read the chain failed, so these figures may be out of date.";
const NEVER_READ = "The chain could not be read. Try again in a minute.";
const EXECUTED = "A proposal was executed after these figures were read, and they do not show it yet.";
const USED_UP = "Gavel has used up its RPC allowance for these figures. They are refreshed as it builds up again.";

function unreadHistory(progress: number): string {
  const read = `${Math.floor(progress * 100)}% of the chain's history has been read, newest first.`;
  return `${read} Each request reads more, as far as the RPC node allows.`;
}

/** Keeps an index's figures in the database, and refreshes them only when someone asks. */
export function startOnDemand<Figures>(context: Context, index: Index<Figures>) {
  const { db, log, uptime } = context;
  const stopping = new AbortController();
  const running = createKeyedPool<number>();
  const turns = {
    public: createRateLimit<number>(uptime, 1, REST_MS),
    news: createRateLimit<number>(uptime, NEWS_BURST, REST_MS),
    execution: createRateLimit<number>(uptime, NEWS_BURST, REST_MS),
    retry: createRateLimit<number>(uptime, 1, RETRY_MS),
    sparing: createRateLimit<number>(uptime, 1, SPARING.ms),
    scarce: createRateLimit<number>(uptime, 1, SCARCE.ms),
    member: createRateLimit<number>(uptime, 1 + MEMBER_BURST, REST_MS),
    visitor: createRateLimit<number>(uptime, VISITOR_BURST, REST_MS),
  };

  async function run(dao: Dao): Promise<void> {
    const lock = `${index.name} ${dao.id}`;
    if (!(await db.locks.hold(lock))) return;
    try {
      // First of all, so that any failure has a row to be noted in.
      await db.scans.open(dao.id, index.name);
      await refresh(context, index, dao, stopping.signal);
    } catch (error) {
      if (stopping.signal.aborted) return;
      // Marked as failed, it would be shown as a failure to read the chain.
      if (isDatabaseFault(error)) throw error;
      log.warn({ err: error, dao: dao.id }, `Could not read the ${index.name} of a DAO`);
      await db.scans.markFailed(dao.id, index.name);
    } finally {
      await db.locks.release(lock);
    }
  }

  function start(asker: keyof typeof turns, dao: Dao): void {
    if (stopping.signal.aborted || running.has(dao.id) || !turns[asker].take(dao.id)) return;
    // Whoever caused it, the public gains nothing by another straight after.
    for (const paced of [turns.public, turns.retry, turns.sparing, turns.scarce]) paced.take(dao.id);
    const report = (error: unknown) => log.error({ err: error, dao: dao.id }, `Could not refresh the ${index.name}`);
    running.run(dao.id, () => run(dao).catch(report));
  }

  async function stored(dao: Dao, allowed = true) {
    // Asked first: a refresh that ends during the read must not pass old figures off as its result.
    const busy = running.has(dao.id);
    const { reading, failed } = await db.scans.get<Figures>(dao.id, index.name);
    const isAfter = (block: number | undefined) => reading !== null && (block ?? -1) > reading.asOf.block;
    const isOutdated = failed || isAfter((await db.cursors.get(dao.chainId))?.block);
    const missesExecution = isOutdated && isAfter(await db.records.lastExecution(dao.id));
    const missing = [];
    if (failed) missing.push(reading ? FAILED : NEVER_READ);
    if (missesExecution) missing.push(EXECUTED);
    if (!allowed && !busy) missing.push(USED_UP);
    if (reading && reading.progress < 1) missing.push(unreadHistory(reading.progress));
    const loading = busy || (!reading && missing.length === 0);
    const [asOf, progress] = [reading?.asOf ?? null, reading?.progress ?? 0];
    const freshness: Freshness = { asOf, progress, loading, isOutdated, missing };
    return { reading, freshness, failed, missesExecution };
  }

  /** Whose turn a refresh for the public takes. A page that is only left open gets none unless there is a cause. */
  async function turnFor(dao: Dao, known: Awaited<ReturnType<typeof stored>>, isAsked: boolean) {
    const { reading, freshness, failed, missesExecution } = known;
    if (missesExecution && !failed) return "execution";
    if (!isAsked && !freshness.isOutdated) return null;
    if (!reading && !failed) return "public";
    if (!(await hasAllowance(context, dao.chainId, SCARCE.share))) return failed ? "sparing" : "scarce";
    if (!(await hasAllowance(context, dao.chainId, SPARING.share))) return failed ? "public" : "sparing";
    if (failed) return "retry";
    return freshness.isOutdated && freshness.progress === 1 ? "news" : "public";
  }

  async function look(dao: Dao, isAsked: boolean) {
    const allowed = await hasAllowance(context, dao.chainId);
    const known = await stored(dao, allowed);
    const turn = allowed && !running.has(dao.id) ? await turnFor(dao, known, isAsked) : null;
    if (!turn || turns[turn].left(dao.id) === 0) return known;
    if (running.size() < PUBLIC_AT_ONCE) start(turn, dao);
    // One that must wait its turn starts only if the visitor is told to ask again.
    return { ...known, freshness: { ...known.freshness, loading: true } };
  }

  return {
    /** What is stored. It starts nothing. */
    stored,

    /** Whether any DAO is being refreshed. */
    isBusy: () => running.size() > 0,

    /** What is stored, for anyone. A refresh starts behind it, if one is due and the chain's allowance covers it. */
    peek: (dao: Dao) => look(dao, true),

    /** The same for a page that is open, which is refreshed only after a new block or a failure. */
    tend: (dao: Dao) => look(dao, false),

    /** Refreshes, and waits a few seconds at most. Visitors have turns of their own, and so cannot use up the members'. */
    async freshen(dao: Dao, asker: "member" | "visitor" = "member"): Promise<void> {
      async function afresh() {
        // One that is running began at an older block.
        await running.get(dao.id);
        if (asker === "member" || running.size() < PUBLIC_AT_ONCE) start(asker, dao);
        await running.get(dao.id);
      }
      await Promise.race([afresh(), sleep(MEMBER_WAIT_MS, undefined, { ref: false })]);
    },

    async stop(): Promise<void> {
      stopping.abort();
      await running.idle();
    },
  };
}
