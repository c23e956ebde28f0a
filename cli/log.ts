import { type DestinationStream, type Logger, pino } from "pino";
import type { Environment } from "./environment.ts";
import { withoutRepeats } from "./log-repeats.ts";
import { redactor } from "./redact.ts";

/** Only these parts: a library's error may also carry the request, with its token or signed link. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack } = error;
  const code = "code" in error ? error.code : undefined;
  const ours = error instanceof TypeError || error instanceof RangeError || name === "Error";
  return { name, code, message, stack: ours ? stack : undefined };
}

/** Where this is a file on a full disk, lines wait for room. Unheard, the error would end the process. */
function standardOutput(): DestinationStream {
  return pino.destination({ sync: true }).on("error", () => {});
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
      hooks: { logMethod: withoutRepeats(), streamWrite: redactor(env) },
    },
    destination ?? standardOutput(),
  );
}
