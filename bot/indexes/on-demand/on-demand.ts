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
/** The public starts no refresh while this many are running. */
const PUBLIC_AT_ONCE = 2;
const MEMBER_WAIT_MS = 5000;

const FAILED = "The last attempt to read the chain failed, so these figures may be out of date.";
const NEVER_READ = "The chain could not be read. Try again in a minute.";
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
    const report = (error: unknown) => log.error({ err: error, dao: dao.id }, `Could not refresh the ${index.name}`);
    running.run(dao.id, () => run(dao).catch(report));
  }

  async function stored(dao: Dao, allowed = true) {
    // Asked first: a refresh that ends during the read must not pass old figures off as its result.
    const busy = running.has(dao.id);
    const { reading, failed } = await db.scans.get<Figures>(dao.id, index.name);
    const missing = [];
    if (failed) missing.push(reading ? FAILED : NEVER_READ);
    if (!allowed && !busy) missing.push(USED_UP);
    if (reading && reading.progress < 1) missing.push(unreadHistory(reading.progress));
    const loading = busy || (!reading && missing.length === 0);
    const freshness: Freshness = { asOf: reading?.asOf ?? null, progress: reading?.progress ?? 0, loading, missing };
    return { reading, freshness };
  }

  return {
    /** What is stored. It starts nothing. */
    stored,

    /** Whether any DAO is being refreshed. */
    isBusy: () => running.size() > 0,

    /** What is stored, for anyone. A refresh starts behind it, if one is due and the chain's allowance covers it. */
    async peek(dao: Dao) {
      const allowed = await hasAllowance(context, dao.chainId);
      const crowded = running.size() >= PUBLIC_AT_ONCE;
      if (allowed && !crowded) start("public", dao);
      const known = await stored(dao, allowed);
      // A refresh that is due but must wait its turn starts only if the visitor is told to ask again.
      known.freshness.loading ||= allowed && crowded && turns.public.left(dao.id) > 0;
      return known;
    },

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
