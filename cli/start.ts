import { readConfig } from "./config.ts";
import type { Environment } from "./environment.ts";
import { createLog } from "./log.ts";
import { runGavel } from "./run-gavel.ts";
import { onStopSignal } from "./stop-signal.ts";

/** `gavel start`. */
export async function runStart(env: Environment): Promise<void> {
  const config = readConfig(env);
  const log = createLog(config.LOG_LEVEL, env);
  const untilStopped = onStopSignal();
  // A start that is waiting for Discord has nothing to finish, so a signal ends it at once.
  const gavel = await Promise.race([runGavel(config, log), untilStopped(async () => {})]);
  if (!gavel) return;

  log.info(`Gavel is running. Its links point to ${config.PUBLIC_URL}`);
  if (!env.PUBLIC_URL) log.warn("PUBLIC_URL is not set, so links open only on this machine.");
  log.info(
    `To add it to a server, open ${gavel.inviteUrl} and then run ${config.RPC_URL.length > 0 ? "/dao add" : "/dao add-space"} there.`,
  );

  await untilStopped(gavel.stop);
  log.info("Gavel has stopped.");
}
