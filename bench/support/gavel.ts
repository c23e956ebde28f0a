import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Address } from "../../governance/hex.ts";
import { type DiscordOptions, startDiscord } from "../../sandbox/discord/start-discord.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { startChild } from "./child.ts";
import { openStored } from "./stored.ts";

const BUILT_ENTRY = new URL("../../dist/cli/gavel.js", import.meta.url);
/** As a preload, it holds Gavel's time at `CLOCK_EPOCH_MS` until `ask({ elapsedMs })` moves it. */
export const DRIVEN_CLOCK = new URL("driven-clock.js", import.meta.url);

export type Site = Awaited<ReturnType<typeof startSite>>;
export type Server = ReturnType<Site["server"]>;

/** Where one Gavel lives: a Discord stand-in and a folder. Disposing of it stops that Gavel too. */
export async function startSite(options: DiscordOptions = {}) {
  const cleanUp = new AsyncDisposableStack();
  const folder = mkdtempSync(join(tmpdir(), "gavel-bench-"));
  cleanUp.defer(() => rmSync(folder, { recursive: true, force: true }));
  // A late acknowledgement should be measured, not refused.
  const discord = await startDiscord({ logLimit: 0, acknowledgeMs: 50_000, ...options });
  cleanUp.defer(discord.close);
  const database = join(folder, "gavel.db");

  return {
    discord,
    database,

    server() {
      const guild = discord.createGuild();
      const channel = guild.createChannel("proposals");
      const member = guild.createMember("moderator", { moderator: true });
      async function follow(governor: Address): Promise<void> {
        const { text } = await member.command(channel, "dao add", { governor, channel });
        if (!text.includes("Now following")) throw new Error(`/dao add answered: ${text}`);
      }
      return { guild, channel, member, follow };
    },

    /** Runs the built `gavel start`, and resolves once it is ready. */
    async start(settings: Record<string, string>, preload?: URL) {
      const port = await freePort();
      const url = `http://127.0.0.1:${port}`;
      const env = {
        DISCORD_TOKEN: discord.token,
        SOURCIFY_URL: "off",
        // Nothing listens there. A measure that follows a space gives its own.
        SNAPSHOT_HUB_URL: "http://127.0.0.1:9/graphql",
        SNAPSHOT_SEQUENCER_URL: "http://127.0.0.1:9",
        DISCORD_API_URL: discord.apiUrl,
        DATABASE_URL: database,
        PUBLIC_URL: url,
        PORT: `${port}`,
        ...settings,
      };
      const child = cleanUp.use(startChild(BUILT_ENTRY, { args: ["start"], env, cwd: folder, preload }));
      await child.says("Gavel is running");
      await child.waitFor("it was ready", async () => (await fetch(`${url}/readyz`)).ok);
      const stored = cleanUp.use(openStored(database));
      return {
        url,
        stored,
        ask: child.ask,
        usage: child.usage,
        waitFor: child.waitFor,
        historyLoaded: (everyMs?: number) => child.waitFor("history was loaded", stored.isLevel, everyMs),
        audited: (everyMs?: number) => child.waitFor("history was audited", stored.isAudited, everyMs),
      };
    },

    [Symbol.asyncDispose]: () => cleanUp.disposeAsync(),
  };
}
