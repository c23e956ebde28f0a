import { setTimeout as sleep } from "node:timers/promises";
import { readerOf } from "../../chain/abi.ts";
import { secondsPerTick } from "../../chain/governor-clock.ts";
import type { Rules } from "../../governance/api/dao.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { Busy } from "../../governance/refusal.ts";
import { type Context, chainOf, governorOf } from "../runtime/context.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { inDecimals } from "./decimals.ts";

const FRESH_MS = 15 * 60_000;
const RETRY_MS = 60_000;
/** A page waits this long for the chain, and then goes on with what is known. */
const PATIENCE_MS = 2000;

interface Known {
  rules: Rules | null;
  /** Settings change when a proposal is executed, so a new execution ends their freshness. */
  execution: number | undefined;
  freshUntil: number;
  ready: Promise<unknown>;
}

async function readRules(context: Context, dao: Dao): Promise<Rules> {
  const { clock } = dao.profile;
  const rules = await governorOf(context, dao).rules();
  const pace = await secondsPerTick(chainOf(context, dao), clock);
  const span = (ticks: bigint | null) => (ticks === null ? null : { ticks, seconds: Math.round(Number(ticks) * pace) });
  const governor = readerOf(chainOf(context, dao), dao.profile.address);
  const flag = (getter: string) => governor.uint(getter).then((value) => (value === null ? null : value === 1n));
  return inDecimals({
    ...rules,
    absoluteMajority: await flag("absoluteMajority()"),
    earlyClose: await flag("earlyClose()"),
    votingDelay: span(rules.votingDelay),
    votingPeriod: span(rules.votingPeriod),
    readAt: Math.floor(context.now() / 1000),
  });
}

/** Gives a DAO's rules, asking the chain at most once in a while however many ask. Never fails for the chain's sake. */
export function cacheRules(context: Context, allowance: Allowance): (dao: Dao) => Promise<Rules | null> {
  const { db, log, uptime } = context;
  const cache = new Map<number, Known>();

  async function refresh(dao: Dao, known: Known): Promise<void> {
    try {
      allowance("check");
      known.rules = await readRules(context, dao);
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
