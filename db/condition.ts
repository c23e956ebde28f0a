import { setMaxListeners } from "node:events";
import type { CompiledQuery } from "kysely";
import { backOff } from "../governance/back-off.ts";
import { DatabaseFault, type FaultCode, isDatabaseFault } from "./fault.ts";
import type { Guard } from "./watched-dialect.ts";

const LOOK_EVERY_MS = 500;
const FIRST_TRIAL_MS = 1000;
const LONGEST_TRIAL_MS = 30_000;
/** A fault that is back within this time was never mended, though the trial passed. */
const RELAPSE_MS = 60_000;

export interface Checks {
  /** What is wrong that no statement would show. Called twice a second, and with each fault that one has met. */
  look(met?: FaultCode): FaultCode | null;
  /** Throws unless the database works again. `failed` is the read that met the fault, if it was one. */
  trial(code: FaultCode, failed: CompiledQuery | undefined): Promise<void>;
}

/** What is written to such a file is lost, and a post whose record is lost would be made again. */
const isGone = (code: FaultCode | null) => code === "missing" || code === "replaced" || code === "emptied";

function newSignaller(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/**
 * Remembers what is wrong with a database. One statement that succeeds proves little, since a full disk can still be
 * read, so a fault stands until a trial has passed.
 */
export function trackCondition(classify: (error: unknown) => FaultCode | null) {
  let checks: Checks | null = null;
  let timer: NodeJS.Timeout | undefined;
  let seen: FaultCode | null = null;
  let met: { code: FaultCode; read: CompiledQuery | undefined; tryAt: number } | null = null;
  let last: { code: FaultCode; at: number; relapses: number } | null = null;
  let trying = false;
  let mending = newSignaller();

  const current = () => seen ?? met?.code ?? null;
  const nextTrial = () => performance.now() + backOff(last?.relapses ?? 0, FIRST_TRIAL_MS, LONGEST_TRIAL_MS);

  function note(code: FaultCode, query: CompiledQuery | undefined): void {
    const at = performance.now();
    const relapses = last?.code === code && at - last.at < RELAPSE_MS ? last.relapses + (met ? 0 : 1) : 0;
    last = { code, at, relapses };
    const read = query?.query.kind === "SelectQueryNode" ? query : undefined;
    if (met?.code !== code) met = { code, read, tryAt: nextTrial() };
  }

  const guard: Guard = async (step, query) => {
    // Statements only: Kysely never frees SQLite's one connection if it is refused.
    if (query && seen && isGone(seen)) throw new DatabaseFault(seen, mending.signal);
    try {
      return await step();
    } catch (error) {
      const code = checks && !isDatabaseFault(error) && classify(error);
      if (!checks || !code) throw error;
      note(code, query);
      seen = checks.look(code);
      const fault = new DatabaseFault(seen ?? code, mending.signal);
      // Kysely marks an error that ended its transaction, so that no later statement of it runs outside one.
      for (const mark of Object.getOwnPropertySymbols(error)) Object.defineProperty(fault, mark, { value: true });
      throw fault;
    }
  };

  async function review({ look, trial }: Checks): Promise<void> {
    const before = current();
    seen = look();
    const tried = met;
    if (tried && !seen && !trying && performance.now() >= tried.tryAt) {
      trying = true;
      try {
        await trial(tried.code, tried.read);
        if (met === tried) met = null;
      } catch {
        tried.tryAt = nextTrial();
      }
      trying = false;
    }
    if (before === null || current() !== null) return;
    const mended = mending;
    mending = newSignaller();
    mended.abort();
  }

  return {
    guard,
    fault(): DatabaseFault | null {
      const code = current();
      return code && new DatabaseFault(code, mending.signal);
    },
    /** Until this is called errors pass as they are, for start-up to explain with the file's name. */
    start(given: Checks): void {
      checks = given;
      timer = setInterval(() => void review(given), LOOK_EVERY_MS).unref();
    },
    stop(): void {
      checks = null;
      clearInterval(timer);
    },
  };
}
