import type { FaultCode } from "../../db/fault.ts";
import type { Context } from "./context.ts";
import { type Loop, startLoop } from "./loop.ts";

const LOOK_EVERY_MS = 250;

/** Logs each change in the database's condition. `catchUp` records what could not be recorded during a fault. */
export function watchDatabase({ db, log }: Context, catchUp: () => Promise<void>): Loop {
  let told: FaultCode | null = null;

  async function look(): Promise<void> {
    const fault = db.fault();
    if ((fault?.code ?? null) === told) return;
    if (fault) log.error({ cause: fault.code }, fault.message);
    else await catchUp().then(() => log.info("The database works again"));
    told = fault?.code ?? null;
  }

  return startLoop(look, LOOK_EVERY_MS, (error) => log.warn({ err: error }, "Could not catch up; trying again"));
}
