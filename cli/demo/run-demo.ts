import { createInterface } from "node:readline";
import { Refusal } from "../../governance/refusal.ts";
import { DEMO_KINDS } from "../../sandbox/demo/dao-files.ts";
import { DEMO_SPACE } from "../../sandbox/demo/space.ts";
import { loadHardhat } from "../../sandbox/load-hardhat.ts";
import type { Environment } from "../environment.ts";
import { onStopSignal } from "../stop-signal.ts";
import { type Demo, startDemo } from "./start-demo.ts";

function explainRealDiscord({ inviteUrl, governor, time }: Demo): void {
  console.log(`The demo is running on real Discord. Its links open only on this machine.

1. Add the bot to a server: ${inviteUrl}
2. There, run ${governor ? `/dao add with the governor ${governor}, and ` : ""}/dao add-space with ${DEMO_SPACE}
3. Press Enter here to move time on to the next deadline. Ctrl+C stops the demo.`);

  createInterface({ input: process.stdin, terminal: false }).on("line", async () => {
    const deadline = await time.nextDeadline();
    if (deadline) await time.advance(deadline.at - (await time.now()));
    console.log(deadline ? `Moved on: ${deadline.label}.` : "No deadline lies ahead.");
  });
}

/** `gavel demo`. */
export async function runDemo(options: { kind: string; port?: string }, env: Environment): Promise<void> {
  const kinds = [...DEMO_KINDS, "snapshot" as const];
  const kind = kinds.find((one) => one === options.kind.trim().toLowerCase());
  if (!kind) throw new Refusal(`--kind must be one of: ${kinds.join(", ")}.`);
  const port = Number(options.port ?? 0);
  if (!Number.isInteger(port) || port < 0 || port > 65_535) throw new Refusal("--port must be a number up to 65535.");

  // This may install it, which Ctrl+C should end at once.
  if (kind !== "snapshot") await loadHardhat();
  const untilStopped = onStopSignal();
  console.log(kind === "snapshot" ? "Starting a local Snapshot hub…" : "Starting a local chain and deploying a DAO…");
  const demo = await startDemo({ kind, port }, env);
  if (demo.chatUrl)
    console.log(`\nThe demo is running. Ctrl+C stops it, and nothing is kept. Open:\n\n  ${demo.chatUrl}\n`);
  else explainRealDiscord(demo);
  await untilStopped(demo.stop);
}
