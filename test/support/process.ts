import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, vi } from "vitest";

const ENTRY = fileURLToPath(new URL("../../cli/gavel.ts", import.meta.url));
const { NODE_COMPILE_CACHE } = process.env;

/** Runs the `gavel` command as a process of its own, with no settings but those given. */
export function spawnGavel(args, env, cwd, [program, ...leading] = [process.execPath, ENTRY]) {
  const child = spawn(program, [...leading, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, output }));
  return {
    child,
    ended,
    output: () => output,
    async says(text) {
      await vi.waitUntil(() => output.includes(text) || child.exitCode !== null, { timeout: 80_000 });
      expect(output).toContain(text);
    },
    kill(signal = "SIGKILL") {
      child.kill(signal);
      return ended;
    },
  };
}

/** `gavel start` in the given surroundings, once it is up. */
export async function startProcess({ env, folder }, settings = {}) {
  const gavel = spawnGavel(["start"], { NODE_COMPILE_CACHE, ...env, ...settings }, folder);
  await gavel.says("Gavel is running");
  return gavel;
}
