import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { until } from "./timing.ts";

const PROBE = new URL("probe.js", import.meta.url).href;
const LINES_KEPT = 30;

/** What probe.js reports. Peaks, CPU time and requests are since the reading before. */
export interface Usage {
  rss: number;
  peakRss: number;
  heap: number;
  cpuMs: number;
  longestStallMs: number;
  httpRequests: number;
}

interface ChildOptions {
  args?: string[];
  env?: Record<string, string>;
  cwd?: string;
  onLine?(line: string): void;
}

/** Runs a script as a Node process of its own, with no settings but those given. */
export function startChild(script: URL, { args = [], env = {}, cwd, onLine }: ChildOptions = {}) {
  const path = fileURLToPath(script);
  const child = spawn(process.execPath, ["--expose-gc", "--import", PROBE, path, ...args], {
    cwd,
    env: { PATH: process.env.PATH, NODE_OPTIONS: process.env.NODE_OPTIONS, ...env },
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const ended = once(child, "close");
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
    createInterface({ input }).on("line", (line) => {
      if (lines.push(line) > LINES_KEPT) lines.shift();
      onLine?.(line);
    });
  }

  /** Fails with the last of the output, if the process ends first. */
  function waitFor(what: string, isDone: () => boolean | Promise<boolean>, everyMs?: number): Promise<void> {
    const check = () => {
      if (!child.connected) throw new Error(`${path} ended before ${what}:\n${lines.join("\n")}`);
      return isDone();
    };
    return until(what, check, everyMs);
  }

  return {
    waitFor,
    says: (text: string) => waitFor(`"${text}"`, () => lines.some((line) => line.includes(text))),

    /** With `collect`, garbage is collected first, so that `heap` is what is really kept. */
    async usage({ collect = false } = {}): Promise<Usage> {
      let usage: Usage | undefined;
      child.once("message", (message: Usage) => (usage = message)).send({ collect });
      await waitFor("its figures", () => usage !== undefined, 1);
      return usage as Usage;
    },

    async [Symbol.asyncDispose](): Promise<void> {
      child.kill();
      const impatience = setTimeout(() => child.kill("SIGKILL"), 10_000);
      await ended;
      clearTimeout(impatience);
    },
  };
}
