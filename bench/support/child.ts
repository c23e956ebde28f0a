import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { PATIENCE_MS, until } from "./timing.ts";

const PROBE = new URL("probe.js", import.meta.url).href;
const LINES_KEPT = 30;

/** What probe.js reports. Peaks, CPU time and requests are since the reading before. */
export interface Usage {
  rss: number;
  privateRss: number;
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
  /** A module to load before the script. */
  preload?: URL;
  onLine?(line: string): void;
}

/** Runs a script as a Node process of its own, with no settings but those given. */
export function startChild(script: URL, { args = [], env = {}, cwd, preload, onLine }: ChildOptions = {}) {
  const path = fileURLToPath(script);
  const imports = [PROBE, ...(preload ? [preload.href] : [])].flatMap((module) => ["--import", module]);
  const child = spawn(process.execPath, ["--expose-gc", ...imports, path, ...args], {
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

  /** Sends a message to a preloaded module, and gives its answer. One at a time. */
  function ask<Answer>(message: object): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${path} did not answer:\n${lines.join("\n")}`));
      const impatience = setTimeout(fail, PATIENCE_MS).unref();
      child.once("close", fail).once("message", (answer) => {
        clearTimeout(impatience);
        child.off("close", fail);
        resolve(answer as Answer);
      });
      child.send(message, (error) => error && fail());
    });
  }

  return {
    waitFor,
    ask,
    says: (text: string) => waitFor(`"${text}"`, () => lines.some((line) => line.includes(text))),

    /** With `collect`, garbage is collected first, so that `heap` is what is really kept. */
    usage: ({ collect = false } = {}) => ask<Usage>({ collect }),

    async [Symbol.asyncDispose](): Promise<void> {
      child.kill();
      const impatience = setTimeout(() => child.kill("SIGKILL"), 10_000);
      await ended;
      clearTimeout(impatience);
    },
  };
}
