import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { type Config, LOOPBACK, listenRefusal } from "../config.ts";
import { type Finding, findingsOn } from "./finding.ts";

const PATIENCE_MS = 10_000;
const GAVELS_ANSWER = JSON.stringify({ alive: true });

/** What is wrong with the way in, or `null` if `/healthz` gives that answer. */
async function problemOf({ PUBLIC_URL, HOST, PORT }: Config, answer: string): Promise<string | null> {
  const forward = `It has to lead to ${HOST}:${PORT}, through a reverse proxy for https.`;
  try {
    const response = await fetch(`${PUBLIC_URL}/healthz`, {
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if ((await response.text()) === answer) return null;
    return `is answered with status ${response.status} by something other than Gavel. ${forward}`;
  } catch (error) {
    const { code = "no answer in time" } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
    if (/ENOTFOUND|EAI_AGAIN/.test(code)) return `has no address (${code}). Add a DNS record that names this machine.`;
    if (/CERT|TLS|SSL|SIGNATURE/.test(code)) return `has no valid certificate (${code}). Give the reverse proxy one.`;
    return `cannot be reached (${code}). ${forward} Check the firewall too.`;
  }
}

/** Follows PUBLIC_URL to Gavel. If that is not running, it stands in on its port, so the proxy is tested all the same. */
export async function checkPublicUrl(config: Config): Promise<Finding> {
  const { ok, warn, fail } = findingsOn("Public URL");
  const { PUBLIC_URL, HOST, PORT } = config;
  const mark = randomUUID();
  const standIn = createServer((_request, response) => response.end(mark));
  try {
    await once(standIn.listen(PORT, HOST), "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") return fail(listenRefusal(error, config).message);
  }
  const running = !standIn.listening;
  const problem = await problemOf(config, running ? GAVELS_ANSWER : mark);
  standIn.close().closeAllConnections();

  if (problem) return fail(`${PUBLIC_URL} ${problem}`);
  const text = `${PUBLIC_URL} leads to ${running ? "the running Gavel" : `port ${PORT}, where Gavel will listen`}.`;
  if (!LOOPBACK.test(new URL(PUBLIC_URL).hostname)) return ok(text);
  return warn(`${text} Its links open only on this machine. For members, set PUBLIC_URL to an https address.`);
}
