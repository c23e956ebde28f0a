import type { FastifyRequest } from "fastify";
import type { Logger } from "pino";
import { ZodError } from "zod";
import { databaseTrouble } from "../../bot/runtime/explain-error.ts";
import { Busy, NotFound, Refusal, Unavailable } from "../../governance/refusal.ts";
import { cut } from "../../governance/text/cut.ts";
import type { ErrorBody } from "./page-data.ts";

const FAULTS_NAMED = 5;

export interface Failure {
  status: number;
  body: ErrorBody;
}

export const NOT_FOUND = failure(
  404,
  "not_found",
  "There is nothing at this address. Check that you copied all of it.",
);

/** Words any error for the caller. One that is not the caller's doing is logged, and its own text withheld. */
export function explain(log: Logger, request: FastifyRequest, error: unknown): Failure {
  if (error instanceof NotFound) return failure(404, "not_found", error.message);
  if (error instanceof Busy) return failure(429, "rate_limited", error.message);
  if (error instanceof Unavailable) return failure(503, "unavailable", error.message);
  const trouble = databaseTrouble(error);
  if (trouble) return failure(503, "unavailable", trouble);
  if (error instanceof Refusal) return failure(400, "refused", error.message);
  if (error instanceof ZodError) {
    const faults = error.issues.slice(0, FAULTS_NAMED).map(describeFault).join(" ");
    return failure(400, "bad_request", `${faults} Correct the request and try again.`);
  }

  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status === 404) return NOT_FOUND;
  if (status === 413)
    return failure(
      413,
      "too_large",
      `The request is larger than the limit of ${request.routeOptions.bodyLimit / 1024} KB.`,
    );
  if (status === 429) {
    return failure(429, "rate_limited", "Too many requests came from your network. Wait a minute and try again.");
  }
  if (status >= 400 && status < 500) {
    return failure(status, "bad_request", "The request could not be read. Check its address, and send it as JSON.");
  }

  log.error(
    { method: request.method, route: request.routeOptions.url, error: trace(request, error) },
    "Request failed",
  );
  return failure(
    500,
    "internal",
    "Gavel could not finish this. Try again in a minute, and tell a moderator if it lasts.",
  );
}

/** A schema's own wording continues the field's name. The library's, which begins with a capital, does not. */
function describeFault(issue: ZodError["issues"][number]): string {
  if (issue.code === "unrecognized_keys") return `There is no field called ${cut(issue.keys.join(" or "), 100)}.`;
  const words = /^[a-z]/.test(issue.message) ? issue.message : "is missing or malformed";
  return `The ${issue.path.join(".") || "body"} ${words}.`;
}

function failure(status: number, code: ErrorBody["error"]["code"], message: string): Failure {
  return { status, body: { error: { code, message } } };
}

/** An error may quote the link that caused it, or the RPC URL that it was calling. */
function trace(request: FastifyRequest, error: unknown): string {
  const stack = (error instanceof Error && error.stack) || String(error);
  const text = stack.replace(/\b(?:https?|wss?|postgres(?:ql)?):\/\/[^\s"]+/g, "[url]");
  const { token } = request.params as { token?: string };
  return token ? text.replaceAll(token, "[link]") : text;
}
