import { DiscordAPIError, RateLimitError, RESTJSONErrorCodes } from "discord.js";
import { Refusal } from "../../governance/refusal.ts";
import { CHANNEL_GONE } from "./channel-access.ts";

const AUTOMOD_BLOCKED = 200_000;
const LINK_BLOCKED = 240_000;
const TEXT_REFUSED: unknown[] = [AUTOMOD_BLOCKED, LINK_BLOCKED, RESTJSONErrorCodes.InvalidFormBodyOrContentType];

function backOff(failures: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** failures, longestMs);
}

/** Whether leaving out what the proposer wrote may get a post through. */
export function isAboutText(error: unknown): boolean {
  return error instanceof DiscordAPIError && TEXT_REFUSED.includes(error.code);
}

/** What a failed attempt means, in words for `/dao check`, and how long to leave it. */
export function readFailure(error: unknown, failures: number): { problem: string; waitMs: number } {
  if (error instanceof RateLimitError) {
    return { problem: "Discord has asked Gavel to slow down. This mends itself.", waitMs: error.retryAfter };
  }
  // Refusals count towards a ban of the server's address, and last until a moderator acts, so they wait longer.
  const waitMs = backOff(failures, 2000, 15 * 60_000);
  if (error instanceof Refusal) return { problem: error.message, waitMs };
  if (!(error instanceof DiscordAPIError)) {
    return { problem: "Discord is not answering. Gavel keeps trying.", waitMs: backOff(failures, 250, 60_000) };
  }
  if (error.code === RESTJSONErrorCodes.UnknownChannel) return { problem: CHANNEL_GONE, waitMs };
  if (error.status === 403)
    return { problem: "Gavel is not allowed to post there. Give it back its permissions.", waitMs };
  return { problem: `Discord refused the post with code ${error.code}. Gavel keeps trying.`, waitMs };
}
