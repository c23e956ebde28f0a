import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JsonRpcProvider } from "ethers";
import { expect } from "vitest";
import { readConfig } from "../../cli/config.ts";
import { createLog } from "../../cli/log.ts";
import { runGavel } from "../../cli/run-gavel.ts";
import { startDiscord } from "../../sandbox/discord/start-discord.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { chainAt } from "../../sandbox/snapshot/start-snapshot.ts";
import { newDatabase } from "./database.ts";
import { startRpcProxy } from "./rpc-proxy.ts";
import { startHub } from "./snapshot-hub.ts";

/** The world around Gavel: a chain behind a proxy, a Discord, a Snapshot, a folder, and the settings that lead to them. */
export async function startSurroundings(settings = {}, discordOptions = {}, chainOptions = {}) {
  const chain = await startLocalChain(chainOptions);
  const rpc = await startRpcProxy(chain.url);
  const discord = await startDiscord({ acknowledgeMs: 20_000, ...discordOptions });
  const node = new JsonRpcProvider(chain.url, 31337, { staticNetwork: true, batchMaxCount: 1, cacheTimeout: -1 });
  const snapshot = await startHub({ chain: chainAt(node) });
  const folder = mkdtempSync(join(tmpdir(), "gavel-"));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    DISCORD_TOKEN: discord.token,
    DISCORD_API_URL: discord.apiUrl,
    SOURCIFY_URL: "off",
    IPFS_GATEWAY_URL: "off",
    ...snapshot.settings,
    RPC_URL: rpc.url,
    PUBLIC_URL: url,
    PORT: `${port}`,
    DATABASE_URL: await newDatabase(folder),
    POLL_INTERVAL_MS: "100",
    LOG_LEVEL: "debug",
    ...settings,
  };

  /** A new server with a channel, a moderator and a member. With a governor, it follows that. */
  async function server(governor?: string, guildOptions = {}) {
    const guild = discord.createGuild({ name: "Test server", ...guildOptions });
    const channel = guild.createChannel("proposals");
    const moderator = guild.createMember("mod", { moderator: true });
    const member = guild.createMember("member");
    if (governor) {
      expect((await moderator.command(channel, "dao add", { governor, channel })).text).toContain("Now following");
    }
    return { guild, channel, moderator, member };
  }

  async function close() {
    await discord.close();
    await rpc.close();
    await snapshot.close();
    node.destroy();
    await chain.close();
    rmSync(folder, { recursive: true, force: true });
  }

  return { chain, rpc, discord, snapshot, folder, url, env, server, close };
}

/** Gavel itself, in this process, wired just as `gavel start` wires it. One stage serves a whole test file. */
export async function startStage(settings = {}, discordOptions = {}) {
  const stage = stageIn(await startSurroundings(settings, discordOptions));
  await stage.start();
  return stage;
}

/** A stage whose Gavel has yet to start, for a test that first prepares its database or its clock. */
export function stageIn(surroundings, extras = {}) {
  const { env } = surroundings;
  const logged = [];
  let ahead = 0;
  let waited = 0;
  let gavel;

  return {
    ...surroundings,
    /** Every line of Gavel's log. */
    logged,
    /** Lets time pass for Gavel, whose clocks time links and retries. The chain's is apart from them. */
    wait(ms) {
      ahead += ms;
      waited += Math.max(ms, 0);
    },
    /** Steps the wall clock alone, forwards or back, as when the machine's time is set. */
    stepClock(ms) {
      ahead += ms;
    },
    async start() {
      const log = createLog(env.LOG_LEVEL, env, { write: (line) => logged.push(line) });
      gavel = await runGavel(readConfig(env), log, {
        ...extras,
        now: () => Date.now() + ahead,
        uptime: () => performance.now() + waited,
      });
      return gavel;
    },
    stop: () => gavel.stop(),
    async close() {
      await gavel?.stop();
      await surroundings.close();
    },
  };
}
