import type { Context } from "./context.ts";
import { startLoop } from "./loop.ts";

const SETTING = "steady_clock";
const SAVE_EVERY_MS = 15_000;
/** This much of a stop is believed on the wall clock's word alone, and clocks may differ by as much. */
export const SLACK_MS = 600_000;

export interface SteadyContext extends Context {
  /**
   * Milliseconds for stored times that erase data or free a budget. It starts from the wall clock, is kept in the
   * database, and never steps. It can fall behind the wall clock for good, so compare it only with itself.
   */
  steady(): number;
}

/** Every clock at one moment. `heads` has the time of each chain's newest block, in milliseconds. */
interface Reading {
  steady: number;
  wall: number;
  uptime: number;
  /** Tells processes apart, since one's `uptime` means nothing to another. */
  origin: number;
  heads: Record<number, number>;
}

async function readHeads({ db }: Context): Promise<Reading["heads"]> {
  return Object.fromEntries((await db.health.heads()).map(({ chainId, time }) => [chainId, time * 1000]));
}

async function readSaved({ db }: Context): Promise<Reading | null> {
  const saved = await db.settings.get(SETTING);
  return saved === undefined ? null : JSON.parse(saved);
}

/** A database that has no reading was last used at about the time of its newest block. */
async function firstReading(context: Context): Promise<Reading> {
  const heads = await readHeads(context);
  const times = Object.values(heads);
  const wall = times.length > 0 ? Math.min(Math.max(...times), context.now()) : context.now();
  return { steady: wall, wall, uptime: context.uptime(), origin: performance.timeOrigin, heads };
}

/**
 * While Gavel runs, the steady clock goes by `uptime`. The time for which it was stopped counts as far as the wall
 * clock and one other agree, since a machine may boot with any date. What is not counted only keeps data longer, and a
 * budget spent for longer.
 */
export async function startSteadyClock(context: Context) {
  const { db, log, now, uptime } = context;
  const before = (await readSaved(context)) ?? (await firstReading(context));
  const began = uptime();
  const stoppedMs = Math.max(0, now() - before.wall);
  const running = () => uptime() - began;
  const believing = (witnessedMs: number) => before.steady + Math.min(stoppedMs, witnessedMs);
  const byUptime = before.origin === performance.timeOrigin ? began - before.uptime : 0;
  let atStart = believing(Math.max(SLACK_MS, byUptime));
  const steady = () => Math.floor(atStart + running());

  async function save(): Promise<void> {
    const [heads, saved] = [await readHeads(context), await readSaved(context)];
    const witnessed = Object.entries(heads).map(([id, time]) => time - (before.heads[Number(id)] ?? time) - running());
    // Processes that share a database all go by the one that is furthest on.
    atStart = Math.max(atStart, ...witnessed.map(believing), (saved?.steady ?? 0) - running());
    const reading: Reading = { steady: steady(), wall: now(), uptime: uptime(), origin: performance.timeOrigin, heads };
    await db.settings.set(SETTING, JSON.stringify(reading));
  }

  const report = (error: unknown) => log.warn({ err: error }, "Could not record the time");
  const saving = startLoop(save, SAVE_EVERY_MS, report);
  return {
    steady,
    async stop(): Promise<void> {
      await saving.stop();
      if (!db.fault()) await save().catch(report);
    },
  };
}
