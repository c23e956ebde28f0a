import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { DISCORD_UNREACHABLE, lastingRefusal } from "../bot/runtime/discord/connect.ts";
import { backOff } from "../governance/back-off.ts";
import { Refusal } from "../governance/refusal.ts";

/** After these it is for the service manager to try again, and for the operator to see a failure. */
const RETRIES = 5;

/** Takes a step of start-up that needs Discord, through a short outage or a network that is not up yet. */
export async function retryAtStartUp<Result>(log: Logger, step: () => Promise<Result>): Promise<Result> {
  for (let failures = 0; ; failures++) {
    try {
      return await step();
    } catch (error) {
      const refusal = lastingRefusal(error);
      if (refusal || failures === RETRIES) throw refusal ?? new Refusal(DISCORD_UNREACHABLE, { cause: error });
      const seconds = backOff(failures, 1000, 15_000) / 1000;
      log.warn({ err: error }, `Discord is not answering; trying again in ${seconds} s`);
      await sleep(seconds * 1000);
    }
  }
}
