import { backOff } from "../../governance/back-off.ts";
import type { Context } from "./context.ts";

const FIRST_MS = 500;
const LONGEST_MS = 15_000;

/** A back-off kept in memory, for when the database cannot keep one. Each pause is logged once, with its cause. */
export function createPause({ log, uptime }: Context, message: string) {
  let failures = 0;
  let until = Number.NEGATIVE_INFINITY;
  const isOn = () => uptime() < until;

  return {
    isOn,
    /** Nothing has been recorded since the last failure. */
    isWary: () => failures > 0,
    /** Work that was under way together fails together, and counts once. */
    fail(error: unknown): void {
      if (isOn()) return;
      log.error({ err: error }, message);
      until = uptime() + backOff(failures++, FIRST_MS, LONGEST_MS);
    },
    succeed(): void {
      if (!isOn()) failures = 0;
    },
  };
}
