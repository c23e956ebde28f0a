import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, vi } from "vitest";

const ENTRY = fileURLToPath(new URL("../../cli/gavel.ts", import.meta.url));
const CLOCKS = new URL("settable-clocks.ts", import.meta.url).href;
const { NODE_COMPILE_CACHE } = process.env;

/** Runs the `gavel` command as a process of its own, with no settings but those given. */
export function spawnGavel(args, env, cwd, [program, ...leading] = [process.execPath, ENTRY]) {
  return watch(spawn(program, [...leading, ...args], { cwd, env: { PATH: process.env.PATH, ...env } }));
}

function watch(child) {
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

/** The same, with clocks that the test can move. Its `Date` starts `aheadMs` ahead of the machine's. */
export async function startProcessWithClocks({ env, folder }, aheadMs = 0) {
  const child = spawn(process.execPath, ["--import", CLOCKS, ENTRY, "start"], {
    cwd: folder,
    env: { PATH: process.env.PATH, NODE_COMPILE_CACHE, ...env, DATE_AHEAD_MS: `${aheadMs}` },
    stdio: ["pipe", "pipe", "pipe", "ipc"],
  });
  const gavel = watch(child);
  await gavel.says("Gavel is running");

  async function tell(message) {
    child.send(message);
    const [reply] = await Promise.race([once(child, "message"), gavel.ended.then(() => [])]);
    if (!reply) throw new Error(`Gavel has ended:\n${gavel.output().slice(-2000)}`);
    return reply;
  }
  return {
    ...gavel,
    /** Steps `Date` to that far ahead of the machine's, or behind. Resolves to what the process's clocks then read. */
    setDate: (ms) => tell({ aheadMs: ms }),
    /** Jumps `performance.now()` forward. Timers are not hurried. */
    skip: (ms) => tell({ skipMs: ms }),
  };
}
