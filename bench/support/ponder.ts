import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { freePort } from "../../sandbox/free-port.ts";
import { startChild } from "./child.ts";
import { installOnce } from "./install.ts";

const FOLDER = fileURLToPath(new URL("../ponder", import.meta.url));
const ENTRY = new URL("../ponder/node_modules/ponder/dist/esm/bin/ponder.js", import.meta.url);

interface PonderOptions {
  rpcUrl: string;
  governor: string;
  firstBlock: number;
  wsUrl?: string;
  pollMs?: number;
  onProposal?(id: bigint): void;
}

/** Installs Ponder into its own folder, unless it is there. */
export function installPonder(): void {
  installOnce(new URL("../ponder/", import.meta.url), "ponder");
}

/** Runs `ponder start` on an empty database, and resolves once it has indexed all history. */
export async function startPonder({ rpcUrl, governor, firstBlock, wsUrl = "", pollMs, onProposal }: PonderOptions) {
  await using cleanUp = new AsyncDisposableStack();
  const data = mkdtempSync(join(tmpdir(), "gavel-bench-"));
  cleanUp.defer(() => rmSync(data, { recursive: true, force: true }));
  const port = await freePort();
  const child = cleanUp.use(
    startChild(ENTRY, {
      args: ["start", "--schema", "bench", "--hostname", "127.0.0.1", "--port", `${port}`],
      cwd: FOLDER,
      env: {
        PONDER_TELEMETRY_DISABLED: "1",
        BENCH: JSON.stringify({ data, rpcUrl, wsUrl, governor, firstBlock, pollMs }),
      },
      onLine(line) {
        const id = /^proposal (\d+)$/.exec(line)?.[1];
        if (id) onProposal?.(BigInt(id));
      },
    }),
  );
  const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`).catch(() => null);
  await child.waitFor("it was listening", async () => (await get("/health"))?.ok === true, 100);
  const listeningAt = performance.now();
  await child.waitFor("it was ready", async () => (await get("/ready"))?.ok === true, 100);

  const running = cleanUp.move();
  return {
    /** Its start-up is left out, as Gavel's is. */
    historyMs: performance.now() - listeningAt,
    usage: child.usage,
    votes: async () => Number(await (await get("/votes"))?.text()),
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
