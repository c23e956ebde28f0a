import type { DiscordAPIError } from "discord.js";
import { backOff } from "../../governance/back-off.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { LONGEST_RETRY_MS, type Part, type Post } from "../../governance/posts/post.ts";
import { Problem } from "../../governance/problems/problem.ts";
import { askedWaitMs, isRefused, isRefusedAs, NoAnswer, refusedFields } from "../runtime/discord/failure.ts";

/** The fields of a request that each part fills. `name` is a thread's. */
const FIELDS_OF: [Part, RegExp][] = [
  ["text", /^(content|name|embeds(\.\d+(\.(title|description|author\.name|fields\b.*))?)?)$/],
  ["links", /^components\..*\.url$/],
  ["reply", /^message_reference\b/],
];

/** The parts of a post that Discord refused. Leaving them out may get the rest through. */
export function refusedParts(error: unknown): Part[] {
  if (isRefusedAs(error, "filtered")) return ["filtered"];
  const fields = refusedFields(error) ?? [];
  return FIELDS_OF.filter(([, pattern]) => fields.some((field) => pattern.test(field))).map(([part]) => part);
}

function whyForbidden({ kind, threadId, messageId }: Post): Phrase {
  if (kind === "thread") return phrase("cannotOpenThread");
  if (!threadId) return phrase("cannotPost");
  return phrase(messageId ? "cannotEdit" : "cannotQuote");
}

function whyRefused(error: DiscordAPIError, post: Post): Phrase {
  if (isRefusedAs(error, "channelGone")) return phrase("channelGone");
  if (error.status === 403 || isRefusedAs(error, "locked")) return whyForbidden(post);
  const fields = refusedFields(error);
  return fields ? phrase("postInvalid", ...fields.slice(0, 5)) : phrase("postRefused", `${error.code}`);
}

/** What a failed attempt means, and how long to leave it. */
export function readFailure(error: unknown, post: Post): { problem: Phrase; waitMs: number } {
  const askedMs = askedWaitMs(error);
  if (askedMs !== null) return { problem: phrase("discordRateLimit"), waitMs: Math.min(askedMs, LONGEST_RETRY_MS) };
  // Refusals count towards a ban of the server's address, and last until a moderator acts, so they wait longer.
  const waitMs = backOff(post.failures, 2000, LONGEST_RETRY_MS);
  if (error instanceof Problem) return { problem: error.phrase, waitMs };
  if (isRefused(error)) return { problem: whyRefused(error, post), waitMs };
  const problem = phrase(error instanceof NoAnswer ? "discordSilent" : "ownFault");
  return { problem, waitMs: backOff(post.failures, 250, 60_000) };
}
