import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PUBLIC_URL } from "../support/world.ts";

export type Release = Awaited<ReturnType<typeof openRelease>>;

/** A release's own Gavel, chain and Discord stand-in. The chain starts `storyMs` ago. With no URL, it uses SQLite. */
export async function openRelease(root: string, databaseUrl: string | null, storyMs: number) {
  const load = (file: string) => import(pathToFileURL(join(root, file)).href);
  const { startLocalChain, localProvider } = await load("sandbox/local-chain.ts");
  const chain = await startLocalChain({ initialDate: new Date(Date.now() - storyMs) });
  const node = localProvider(chain.url);
  const rpc = await (await load("test/support/rpc-proxy.ts")).startRpcProxy(chain.url);
  const discord = await (await load("sandbox/discord/start-discord.ts")).startDiscord({ acknowledgeMs: 20_000 });
  const port = await (await load("sandbox/free-port.ts")).freePort();
  const folder = mkdtempSync(join(tmpdir(), "gavel-"));
  const env = {
    DISCORD_TOKEN: discord.token,
    DISCORD_API_URL: discord.apiUrl,
    SOURCIFY_URL: "off",
    RPC_URL: rpc.url,
    PUBLIC_URL,
    PORT: `${port}`,
    DATABASE_URL: databaseUrl ?? join(folder, "gavel.db"),
    POLL_INTERVAL_MS: "100",
  };
  let gavel;

  return {
    load,
    chain,
    node,
    rpc,
    discord,
    env,
    url: `http://127.0.0.1:${port}`,
    hardfork: await defaultHardfork(root),
    async start(settings: Record<string, string>) {
      const log = (await load("cli/log.ts")).createLog("error", env);
      const config = (await load("cli/config.ts")).readConfig({ ...env, ...settings });
      gavel = await (await load("cli/run-gavel.ts")).runGavel(config, log);
    },
    stop: () => gavel.stop(),
    /** Waits until Discord has seen no change for longer than Gavel holds an edit back. */
    async settle() {
      let changedAt = Date.now();
      const stop = discord.onChange(() => (changedAt = Date.now()));
      while (Date.now() - changedAt < 6000) await sleep(100);
      stop();
    },
    async close() {
      await gavel?.stop();
      node.destroy();
      for (const part of [discord, rpc, chain]) await part.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

async function defaultHardfork(root: string): Promise<string> {
  const hre = createRequire(join(root, "package.json")).resolve("hardhat/hre");
  const { config } = await (await import(pathToFileURL(hre).href)).createHardhatRuntimeEnvironment({}, {}, root);
  return config.networks.default.hardfork;
}

/** Resolves to the first truthy result. */
export async function until<Value>(what: string, read: () => Value | Promise<Value>): Promise<Value> {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
