import { type DestinationStream, type Logger, pino } from "pino";
import type { Environment } from "./environment.ts";
import { redactor } from "./redact.ts";

/** Only these parts: a library's error may also carry the request, with its token or signed link. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack } = error;
  const code = "code" in error ? error.code : undefined;
  const ours = error instanceof TypeError || error instanceof RangeError || name === "Error";
  return { name, code, message, stack: ours ? stack : undefined };
}

/** One JSON object a line, on standard output. */
export function createLog(level: string, env: Environment, destination?: DestinationStream): Logger {
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
      hooks: { streamWrite: redactor(env) },
    },
    destination ?? pino.destination({ sync: true }),
  );
}
