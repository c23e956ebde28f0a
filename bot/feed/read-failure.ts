import type { DiscordAPIError } from "discord.js";
import { backOff } from "../../governance/back-off.ts";
import { LONGEST_RETRY_MS, type Part, type Post } from "../../governance/posts/post.ts";
import type { PostProblemCode } from "../../governance/posts/post-problem.ts";
import { askedWaitMs, isRefused, isRefusedAs, NoAnswer, refusedFields } from "../runtime/discord/failure.ts";

/** The fields of a request that each part fills. `name` is a thread's. */
const FIELDS_OF: [Part, RegExp][] = [
  ["text", /^(content|name|embeds(\.\d+(\.(title|description|author\.name|fields\b.*))?)?)$/],
  ["links", /^components\..*\.url$/],
  ["reply", /^message_reference\b/],
];

/** A post has to wait, for a reason that is no error: the message is the problem to store. */
export class HeldUp extends Error {
  override name = "HeldUp";
}

/** The parts of a post that Discord refused. Leaving them out may get the rest through. */
export function refusedParts(error: unknown): Part[] {
  if (isRefusedAs(error, "filtered")) return ["filtered"];
  const fields = refusedFields(error) ?? [];
  return FIELDS_OF.filter(([, pattern]) => fields.some((field) => pattern.test(field))).map(([part]) => part);
}

function whyForbidden({ kind, threadId, messageId }: Post): PostProblemCode {
  if (kind === "thread") return "cannot-open-thread";
  if (!threadId) return "cannot-post";
  return messageId ? "cannot-edit" : "cannot-quote";
}

function whyRefused(error: DiscordAPIError, post: Post): PostProblemCode {
  if (isRefusedAs(error, "channelGone")) return "channel-gone";
  if (error.status === 403 || isRefusedAs(error, "locked")) return whyForbidden(post);
  const fields = refusedFields(error);
  return fields ? `invalid-fields:${fields.slice(0, 5).join(", ")}` : `refused:${error.code}`;
}

/** What a failed attempt means, as `wordProblem` reads it, and how long to leave it. */
export function readFailure(error: unknown, post: Post): { problem: string; waitMs: number } {
  const after = (waitMs: number, problem: PostProblemCode) => ({ problem, waitMs });
  const askedMs = askedWaitMs(error);
  if (askedMs !== null) return after(Math.min(askedMs, LONGEST_RETRY_MS), "rate-limit");
  // Refusals count towards a ban of the server's address, and last until a moderator acts, so they wait longer.
  const waitMs = backOff(post.failures, 2000, LONGEST_RETRY_MS);
  if (error instanceof HeldUp) return { problem: error.message, waitMs };
  if (isRefused(error)) return after(waitMs, whyRefused(error, post));
  return after(backOff(post.failures, 250, 60_000), error instanceof NoAnswer ? "no-answer" : "own-fault");
}
