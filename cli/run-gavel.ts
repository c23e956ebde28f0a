import { Events, OAuth2Scopes, Routes } from "discord.js";
import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { type Bot, startBot } from "../bot/bot.ts";
import { connectDiscord, type Discord } from "../bot/discord.ts";
import { INVITE_PERMISSIONS } from "../bot/feed/channel-access.ts";
import { connectChains } from "../chain/connect.ts";
import { commandDefinitions } from "../commands/commands.ts";
import { dispatch } from "../commands/dispatch.ts";
import { openDatabase } from "../db/database.ts";
import { Refusal } from "../governance/refusal.ts";
import { createServer, type ServerOptions } from "../web/server/create-server.ts";
import type { Config } from "./config.ts";
import { relayOptionsOf } from "./relay-settings.ts";
import { startAll } from "./start-all.ts";

/** What the demo and tests add. No setting leads here, so `gavel start` cannot be made to serve the demo's wallet. */
export type Extras = Pick<ServerOptions, "extend" | "pageScripts"> & { now?: () => number };

export interface Gavel {
  inviteUrl: string;
  /** Stops taking work, finishes what is in hand, and closes everything. */
  stop(): Promise<void>;
}

function answerInteractions({ client }: Discord, bot: Bot, log: Logger): () => Promise<void> {
  const answering = new Set<Promise<void>>();
  client.on(Events.InteractionCreate, (interaction) => {
    const answer = dispatch(interaction, bot, log).finally(() => answering.delete(answer));
    answering.add(answer);
  });
  return async () => {
    client.removeAllListeners(Events.InteractionCreate);
    await Promise.all(answering);
  };
}

async function listen(server: FastifyInstance, { HOST, PORT }: Config): Promise<void> {
  try {
    await server.listen({ host: HOST, port: PORT });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new Refusal(`Port ${PORT} is taken. Stop what is using it, or set another PORT.`);
    throw new Refusal(`Gavel cannot listen on ${HOST}:${PORT} (${code}). Check HOST and PORT.`);
  }
}

/** Wires the parts together and starts them. */
export function runGavel(config: Config, log: Logger, { now = Date.now, ...pages }: Extras = {}): Promise<Gavel> {
  return startAll(async (onStop) => {
    const db = await openDatabase(config.DATABASE_URL);
    onStop(db.close);
    const chains = await connectChains(config.RPC_URL, {
      onProblem: (label, problem) => log.warn(`${label}: ${problem}`),
    });
    onStop(chains.close);
    const discord = await connectDiscord(config.DISCORD_TOKEN, config.DISCORD_API_URL, log);
    onStop(discord.close);

    const bot = await startBot(
      { db, chains, log, now, dashboardUrl: config.DASHBOARD ? config.PUBLIC_URL : null },
      discord,
      {
        discordApiUrl: config.DISCORD_API_URL,
        relay: relayOptionsOf(config),
        publicUrl: config.PUBLIC_URL,
        linkSecret: config.LINK_SECRET,
        pollMs: config.POLL_INTERVAL_MS,
        confirmations: config.CONFIRMATIONS,
      },
    );
    onStop(bot.stop);
    onStop(answerInteractions(discord, bot, log));
    const { client } = discord;
    await client.rest.put(Routes.applicationCommands(client.application.id), { body: commandDefinitions() });

    const server = await createServer({
      ...pages,
      signing: bot.signing,
      ...(config.DASHBOARD && { dashboard: bot.dashboard }),
      readiness: bot.readiness,
      publicUrl: config.PUBLIC_URL,
      trustProxy: config.TRUST_PROXY,
      walletConnectProjectId: config.WALLETCONNECT_PROJECT_ID,
      log,
    });
    onStop(() => server.close());
    await listen(server, config);

    const scopes = [OAuth2Scopes.Bot, OAuth2Scopes.ApplicationsCommands];
    return { inviteUrl: client.generateInvite({ scopes, permissions: INVITE_PERMISSIONS }) };
  });
}
