#!/usr/bin/env node
// The entry point. It runs on whatever Node the machine has, so it imports nothing that needs a newer one.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const OLDEST_NODE = 22;

/** The Node that was installed with Gavel, as an optional dependency. */
function bundledNode(): string | undefined {
  try {
    const folder = join(dirname(createRequire(import.meta.url).resolve("node/package.json")), "bin");
    return ["node", "node.exe"].map((name) => join(folder, name)).find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

function rerunOnBundledNode(): void {
  const node = bundledNode();
  if (!node) {
    console.error(`Gavel needs Node ${OLDEST_NODE} or later, and this is ${process.version}. Install a newer Node.`);
    process.exit(1);
  }
  // Over this channel the child notices if we are killed, and does not live on without us.
  const child = spawn(node, process.argv.slice(1), { stdio: ["inherit", "inherit", "inherit", "ipc"] });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code ?? 1));
}

if (Number.parseInt(process.versions.node, 10) < OLDEST_NODE) rerunOnBundledNode();
else {
  process.on("disconnect", () => process.exit(1));
  await import("./main.ts");
}
