import { type LoggerOptions, pino } from "pino";
import { isDatabaseFault } from "../db/fault.ts";

const QUIET_MS = 1000;
/** Every part meets a fault of the database, in every channel and round, for as long as it lasts. */
const DATABASE_QUIET_MS = 60_000;
const MOST_REMEMBERED = 1000;

type LogMethod = NonNullable<NonNullable<LoggerOptions["hooks"]>["logMethod"]>;

const comparable = (_key: string, value: unknown) =>
  value instanceof Error || typeof value === "bigint" ? String(value) : value;

/** Leaves out a warning or an error that has just been logged. The next one says how many were, as `repeats`. */
export function withoutRepeats(): LogMethod {
  const recent = new Map<string, { quietUntil: number; repeats: number }>();

  return function (args, write, level) {
    if (level < (pino.levels.values.warn ?? 0)) return write.apply(this, args);
    const [first, second]: unknown[] = args;
    const [fields, message] = typeof first === "object" && first ? [first, second] : [{}, first];
    const fault = "err" in fields && isDatabaseFault(fields.err) ? fields.err : null;
    const key = JSON.stringify([message, fault ? fault.code : [this.bindings(), fields]], comparable);

    const last = recent.get(key);
    if (last && performance.now() < last.quietUntil) return void last.repeats++;
    if (recent.size >= MOST_REMEMBERED) recent.clear();
    recent.set(key, { quietUntil: performance.now() + (fault ? DATABASE_QUIET_MS : QUIET_MS), repeats: 0 });
    write.apply(this, last?.repeats ? [{ ...fields, repeats: last.repeats }, String(message)] : args);
  };
}
