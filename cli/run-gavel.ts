import { Events, type Interaction, OAuth2Scopes, Routes } from "discord.js";
import type { Logger } from "pino";
import { type Bot, type BotOptions, startBot } from "../bot/bot.ts";
import { INVITE_PERMISSIONS } from "../bot/feed/channel-access.ts";
import { createMetrics, type Metrics } from "../bot/metrics/metrics.ts";
import { readGauges } from "../bot/metrics/read-gauges.ts";
import type { Context } from "../bot/runtime/context.ts";
import { connectDiscord, type Discord } from "../bot/runtime/discord/connect.ts";
import type { SnapshotOptions } from "../bot/sources/snapshot/hub/hub.ts";
import { connectChains } from "../chain/connect.ts";
import { createSourcify } from "../chain/sourcify.ts";
import { commandDefinitions } from "../commands/commands.ts";
import { dispatch } from "../commands/dispatch.ts";
import { claimDatabase } from "../db/connection.ts";
import { openDatabase } from "../db/database.ts";
import { createServer, type ServerOptions } from "../web/server/create-server.ts";
import { addMetricsRoute } from "../web/server/metrics-route.ts";
import { type Config, listenRefusal, snapshotOptionsOf } from "./config.ts";
import { relayOptionsOf } from "./relay-settings.ts";
import { retryAtStartUp } from "./retry-at-start-up.ts";
import { shardsOf } from "./shard-settings.ts";
import { startAll } from "./start-all.ts";

/** What the demo and tests add. No setting leads here, so `gavel start` cannot be made to serve the demo's wallet. */
export type Extras = Pick<ServerOptions, "extend" | "pageScripts"> &
  Partial<Pick<Context, "now" | "uptime">> &
  Pick<BotOptions, "sources" | "pollTime"> & { hubPace?: SnapshotOptions["pace"] };

export interface Gavel {
  inviteUrl: string;
  /** Stops taking work, finishes what is in hand, and closes everything. */
  stop(): Promise<void>;
}

function labelOf(interaction: Interaction): string {
  if (interaction.isChatInputCommand()) return `/${interaction.commandName}`;
  if (interaction.isAutocomplete()) return "autocomplete";
  return interaction.isModalSubmit() ? "form" : "button";
}

function answerInteractions({ client }: Discord, bot: Bot, log: Logger, metrics: Metrics): () => Promise<void> {
  const answering = new Set<Promise<void>>();
  client.on(Events.InteractionCreate, (interaction) => {
    const answered = metrics.onInteraction(labelOf(interaction));
    const answer = dispatch(interaction, bot, log).finally(() => {
      answered();
      answering.delete(answer);
    });
    answering.add(answer);
  });
  return async () => {
    client.removeAllListeners(Events.InteractionCreate);
    await Promise.all(answering);
  };
}

/** Wires the parts together and starts them. */
export function runGavel(config: Config, log: Logger, extras: Extras = {}): Promise<Gavel> {
  const { now = Date.now, uptime = () => performance.now(), sources, pollTime, hubPace, ...pages } = extras;
  return startAll(async (onStop) => {
    onStop(await claimDatabase(config.DATABASE_URL));
    const db = await openDatabase(config.DATABASE_URL, (file) => log.info(`Backed up to ${file} before migrating`));
    onStop(db.close);
    const metrics = createMetrics();
    const chains = await connectChains(config.RPC_URL, {
      dailyCalls: config.RPC_DAILY_CALLS,
      uptime,
      onRequest: metrics.onRpc,
      onProblem: (label, problem) => log.warn(`${label}: ${problem}`),
    });
    onStop(chains.close);
    const login = { token: config.DISCORD_TOKEN, apiUrl: config.DISCORD_API_URL, shards: shardsOf(config) };
    const discord = await retryAtStartUp(log, () => connectDiscord(login, log));
    onStop(discord.close);

    const sourcify = config.SOURCIFY_URL === "off" ? null : createSourcify(config.SOURCIFY_URL);
    const dashboardUrl = config.DASHBOARD ? config.PUBLIC_URL : null;
    const context = { db, chains, log, now, uptime, sourcify, dashboardUrl };
    const bot = await startBot(context, discord, {
      discordApiUrl: config.DISCORD_API_URL,
      relay: relayOptionsOf(config),
      snapshot: { ...snapshotOptionsOf(config), pace: hubPace },
      publicUrl: config.PUBLIC_URL,
      linkSecret: config.LINK_SECRET,
      pollMs: config.POLL_INTERVAL_MS,
      confirmations: config.CONFIRMATIONS,
      sources,
      pollTime,
    });
    onStop(bot.stop);
    onStop(answerInteractions(discord, bot, log, metrics));
    const { client } = discord;
    const commands = Routes.applicationCommands(client.application.id);
    await retryAtStartUp(log, () => client.rest.put(commands, { body: commandDefinitions() }));

    const server = await createServer({
      ...pages,
      signing: bot.signing,
      composer: bot.composer,
      ...(config.DASHBOARD && { dashboard: bot.dashboard }),
      readiness: bot.readiness,
      publicUrl: config.PUBLIC_URL,
      trustProxy: config.TRUST_PROXY,
      walletConnectProjectId: config.WALLETCONNECT_PROJECT_ID,
      ipfsGateway: config.IPFS_GATEWAY_URL,
      log,
    });
    onStop(() => server.close());
    if (config.METRICS_TOKEN) {
      const render = async () => metrics.render(await readGauges(context, bot.readiness().ready, bot.followed()));
      addMetricsRoute(server, { token: config.METRICS_TOKEN, render, onRequest: metrics.onRequest });
    }
    await server.listen({ host: config.HOST, port: config.PORT }).catch((error: unknown) => {
      throw listenRefusal(error, config);
    });

    const scopes = [OAuth2Scopes.Bot, OAuth2Scopes.ApplicationsCommands];
    return { inviteUrl: client.generateInvite({ scopes, permissions: INVITE_PERMISSIONS }) };
  });
}
