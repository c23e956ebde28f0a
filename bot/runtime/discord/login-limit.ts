import { setTimeout as sleep } from "node:timers/promises";
import { type REST, type RESTGetAPIGatewayBotResult, Routes } from "discord.js";
import type { Logger } from "pino";
import { formatDuration } from "../../../governance/text/format.ts";

/** Left for reconnections, and for other processes that log in at the same moment. */
const RESERVED_SHARE = 0.05;
const PACED_FROM_SHARE = 0.5;
const SHORTEST_WAIT_MS = 1000;

/** Discord's count of a bot's logins. Past its total for a day, it resets the token. */
export interface LoginLimit {
  /** Whether a login now leaves the reserve untouched. */
  allows: boolean;
  /** How long to wait first, so that the rest last until the count starts again. */
  waitMs: number;
  text: string;
}

/** Each shard is one login. All that Discord recommends, if `shards` is absent. */
export async function readLoginLimit(rest: REST, shards: number | undefined): Promise<LoginLimit> {
  const gateway = (await rest.get(Routes.gatewayBot())) as RESTGetAPIGatewayBotResult;
  const { total, remaining, reset_after: resetMs } = gateway.session_start_limit;
  const starts = Math.floor((remaining - total * RESERVED_SHARE) / (shards ?? gateway.shards));
  const pacedMs = starts < 1 ? Math.max(resetMs, SHORTEST_WAIT_MS) : resetMs / starts;
  return {
    allows: starts >= 1,
    waitMs: starts >= 1 && remaining > total * PACED_FROM_SHARE ? 0 : Math.ceil(pacedMs),
    text:
      `${remaining} of the ${total} logins that Discord allows in a day are left, for the next ` +
      `${formatDuration(resetMs / 1000, 1)}. Gavel may be restarting again and again: look for why in its log.`,
  };
}

/**
 * Keeps a crash loop from using the day's logins up. The count is Discord's own, so this holds whatever restarts
 * Gavel, and when its disk or its database is the very thing that has failed.
 */
export async function waitForLogin(rest: REST, shards: number | undefined, log: Logger): Promise<void> {
  for (let waited = false; ; waited = true) {
    const { allows, waitMs, text } = await readLoginLimit(rest, shards);
    if (allows && (waited || waitMs === 0)) return;
    log.warn(`${text} It waits ${formatDuration(Math.ceil(waitMs / 1000), 1)} before it logs in`);
    await sleep(waitMs);
  }
}
