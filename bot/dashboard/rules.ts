import { setTimeout as sleep } from "node:timers/promises";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Rules } from "../../governance/daos/rules.ts";
import { Busy } from "../../governance/refusal.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";

const FRESH_MS = 15 * 60_000;
const RETRY_MS = 60_000;
/** A page waits this long for the chain, and then goes on with what is known. */
const PATIENCE_MS = 2000;

/** A DAO's rules, and when they were read, in Unix seconds. */
export type DatedRules = Rules & { readAt: number };

interface Known {
  rules: DatedRules | null;
  /** Settings change when a proposal is executed, so a new execution ends their freshness. */
  execution: number | undefined;
  freshUntil: number;
  ready: Promise<unknown>;
}

/** Gives a DAO's rules, asking its source at most once in a while however many ask. Never fails for the source's sake. */
export function cacheRules(context: BotContext, allowance: Allowance): (dao: Dao) => Promise<DatedRules | null> {
  const { db, log, uptime } = context;
  const cache = new Map<number, Known>();

  async function refresh(dao: Dao, known: Known): Promise<void> {
    try {
      allowance("check");
      const rules = await sourceOf(context, dao).rules?.(context, dao);
      known.rules = rules ? { ...rules, readAt: Math.floor(context.now() / 1000) } : null;
    } catch (error) {
      // A visitor who has used up their share must not keep the rules from the next one.
      known.freshUntil = error instanceof Busy ? 0 : uptime() + RETRY_MS;
      log.debug({ err: error, dao: dao.id }, "Could not read a DAO's rules");
    }
  }

  return async (dao) => {
    const execution = await db.records.lastExecution(dao.id);
    const known = cache.get(dao.id) ?? { rules: null, execution, freshUntil: 0, ready: Promise.resolve() };
    cache.set(dao.id, known);
    if (known.execution !== execution || known.freshUntil <= uptime()) {
      Object.assign(known, { execution, freshUntil: uptime() + FRESH_MS });
      known.ready = Promise.race([refresh(dao, known), sleep(PATIENCE_MS, undefined, { ref: false })]);
    }
    await known.ready;
    return known.rules;
  };
}
