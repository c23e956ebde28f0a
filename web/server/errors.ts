import type { FastifyRequest } from "fastify";
import type { Logger } from "pino";
import { ZodError } from "zod";
import { Refusal } from "../../governance/refusal.ts";
import { BODY_LIMIT_KB } from "./limits.ts";
import type { ErrorBody } from "./page-data.ts";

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
  if (error instanceof Refusal) return failure(400, "refused", error.message);
  if (error instanceof ZodError) {
    const fields = error.issues.map((issue) => issue.path.join(".") || "body").join(", ");
    return failure(400, "bad_request", `The request has a missing or malformed ${fields}. Correct it and try again.`);
  }

  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status === 404) return NOT_FOUND;
  if (status === 413) return failure(413, "too_large", `The request is larger than the limit of ${BODY_LIMIT_KB} KB.`);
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
