import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { DISCORD_UNREACHABLE, lastingRefusal } from "../bot/runtime/discord/connect.ts";
import { Refusal } from "../governance/refusal.ts";

/** After these it is for the service manager to try again, and for the operator to see a failure. */
const WAITS_SECONDS = [1, 2, 4, 8, 15];

/** Takes a step of start-up that needs Discord, through a short outage or a network that is not up yet. */
export async function retryAtStartUp<Result>(log: Logger, step: () => Promise<Result>): Promise<Result> {
  for (let failures = 0; ; failures++) {
    try {
      return await step();
    } catch (error) {
      const [refusal, seconds] = [lastingRefusal(error), WAITS_SECONDS[failures]];
      if (refusal || !seconds) throw refusal ?? new Refusal(DISCORD_UNREACHABLE, { cause: error });
      log.warn({ err: error }, `Discord is not answering; trying again in ${seconds} s`);
      await sleep(seconds * 1000);
    }
  }
}
