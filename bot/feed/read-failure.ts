import { DiscordAPIError, RateLimitError, RESTJSONErrorCodes } from "discord.js";
import { backOff } from "../../governance/back-off.ts";
import type { Post } from "../../governance/post.ts";
import { Refusal } from "../../governance/refusal.ts";
import { CHANNEL_GONE } from "./channel-access.ts";

const AUTOMOD_BLOCKED = [200_000, 200_001];
const LINK_BLOCKED = 240_000;

const REFUSALS = {
  messageGone: [RESTJSONErrorCodes.UnknownMessage],
  channelGone: [RESTJSONErrorCodes.UnknownChannel],
  forbidden: [RESTJSONErrorCodes.MissingPermissions, RESTJSONErrorCodes.MissingAccess],
  archived: [RESTJSONErrorCodes.InvalidActionOnArchivedThread],
  locked: [RESTJSONErrorCodes.ThreadLocked],
  threadExists: [RESTJSONErrorCodes.ThreadAlreadyCreatedForMessage],
  /** Leaving out what outsiders wrote may get the post through. */
  text: [...AUTOMOD_BLOCKED, LINK_BLOCKED, RESTJSONErrorCodes.InvalidFormBodyOrContentType],
} satisfies Record<string, number[]>;

/** Whether Discord refused a request in one of these ways. */
export function isRefusedAs(error: unknown, ...ways: (keyof typeof REFUSALS)[]): boolean {
  return error instanceof DiscordAPIError && ways.some((way) => REFUSALS[way].some((code) => code === error.code));
}

function whyForbidden({ kind, threadId, messageId }: Post): string {
  const orTurnOff = "Allow that, or turn threads off with /dao settings.";
  if (kind === "thread") return `Gavel needs Create Public Threads to open a discussion. ${orTurnOff}`;
  if (!threadId) return "Gavel is not allowed to post there. Give it back its permissions.";
  if (messageId) return "Gavel cannot update a message in a thread or forum post. If that is locked, unlock it.";
  return `Gavel needs Send Messages in Threads to post voters' reasons. ${orTurnOff}`;
}

/** What a failed attempt means, in words for `/dao check`, and how long to leave it. */
export function readFailure(error: unknown, post: Post): { problem: string; waitMs: number } {
  const { failures } = post;
  if (error instanceof RateLimitError) {
    return { problem: "Discord has asked Gavel to slow down. This mends itself.", waitMs: error.retryAfter };
  }
  // Refusals count towards a ban of the server's address, and last until a moderator acts, so they wait longer.
  const waitMs = backOff(failures, 2000, 15 * 60_000);
  if (error instanceof Refusal) return { problem: error.message, waitMs };
  if (!(error instanceof DiscordAPIError)) {
    return { problem: "Discord is not answering. Gavel keeps trying.", waitMs: backOff(failures, 250, 60_000) };
  }
  if (isRefusedAs(error, "channelGone")) return { problem: CHANNEL_GONE, waitMs };
  if (error.status === 403 || isRefusedAs(error, "locked")) return { problem: whyForbidden(post), waitMs };
  return { problem: `Discord refused the post with code ${error.code}. Gavel keeps trying.`, waitMs };
}
