import { plural } from "../../governance/text/format.ts";
import { readConfig } from "../config.ts";
import type { Environment } from "../environment.ts";
import { redactor } from "../redact.ts";
import { relayOptionsOf } from "../relay-settings.ts";
import { checkDatabase } from "./check-database.ts";
import { checkDiscord } from "./check-discord.ts";
import { checkNodes } from "./check-nodes.ts";
import { checkPublicUrl } from "./check-public-url.ts";
import { checkRecord } from "./check-record.ts";
import { checkRelayer } from "./check-relayer.ts";
import { checkSnapshot } from "./check-snapshot.ts";

/** `gavel doctor`. It changes nothing, and its report holds no secret. */
export async function runDoctor(env: Environment): Promise<void> {
  const config = readConfig(env);
  const redact = redactor(env);
  const { finding, channels } = await checkDatabase(config.DATABASE_URL);
  // Only a governor is stored under a chain.
  const chainsWithDaos = channels.flatMap(({ chainId }) => chainId || []);
  const checks = await Promise.all([
    finding,
    channels.length > 0 ? checkRecord(config.DATABASE_URL) : [],
    checkDiscord(config, channels),
    checkNodes(config.RPC_URL, chainsWithDaos, config),
    checkSnapshot(config, chainsWithDaos.length < channels.length),
    checkPublicUrl(config),
    checkRelayer(config.RPC_URL, relayOptionsOf(config), finding.level === "FAIL" ? null : config.DATABASE_URL),
  ]);

  const findings = checks.flat();
  for (const { level, topic, text } of findings) console.log(redact(`${level.padEnd(6)}${topic.padEnd(12)}${text}`));
  const count = (wanted: string) => findings.filter(({ level }) => level === wanted).length;
  console.log(`\n${plural(count("FAIL"), "failure")}, ${plural(count("warn"), "warning")}.`);
  if (count("FAIL") > 0) process.exitCode = 1;
}
