import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createGuild, type Guild, type GuildOptions } from "./driver/guild.ts";
import { createFaults, type Fault, type InjectedFault } from "./faults.ts";
import { type GatewayControls, serveGateway } from "./gateway.ts";
import { createInteractions, type InteractionTiming } from "./interactions.ts";
import type { RateLimits } from "./rate-limits.ts";
import { type Exchange, serveRest } from "./rest.ts";
import { accountRoutes } from "./routes/account.ts";
import { commandRoutes } from "./routes/commands.ts";
import { guildRoutes } from "./routes/guilds.ts";
import { interactionRoutes } from "./routes/interactions.ts";
import { messageRoutes } from "./routes/messages.ts";
import { threadRoutes } from "./routes/threads.ts";
import { refusingLocalLinks } from "./schemas/local-links.ts";
import { createWorld, type RegisteredCommand } from "./world.ts";

export interface DiscordOptions extends Partial<InteractionTiming> {
  port?: number;
  botName?: string;
  /** How many shards `GET /gateway/bot` recommends. */
  shards?: number;
  /** How long `enforce_nonce` remembers a nonce. The default is two minutes. */
  nonceWindowMs?: number;
  /** Off by default. `{ global: 50 }` is Discord's published limit. */
  rateLimits?: RateLimits;
  /** Whether a link button to a host such as `localhost` is refused. Discord may, but does not document it. */
  refusesLocalLinks?: boolean;
  /** How many of the latest exchanges `requests` keeps. The default is 10,000, and 0 turns the log off. */
  logLimit?: number;
}

/** A local Discord: its address for the bot, and the driver for everyone else. */
export interface Discord {
  /** For discord.js's `rest.api`, or `DISCORD_API_URL`. Attachments are served from the same origin. */
  readonly apiUrl: string;
  readonly token: string;
  /** The id of the bot's user, and of its application. */
  readonly botId: string;
  /** The bot's requests with their answers, oldest first. */
  readonly requests: Exchange[];
  readonly gateway: GatewayControls;
  /** Makes a guild with the bot in it, before or after the bot connects. */
  createGuild(options?: GuildOptions): Guild;
  /** The global commands that the bot has registered. */
  commands(): RegisteredCommand[];
  /** `inject({ kind: "drop-reply", when: ({ method }) => method === "POST" })` */
  inject(fault: Fault): InjectedFault;
  clearFaults(): void;
  /** Forgets every nonce, as if their window had passed. */
  expireNonces(): void;
  /** Calls back after each change that a member could see. Returns the way to stop. */
  onChange(listener: () => void): () => void;
  /** Calls back with each request as it is answered, even when the log is off. Returns the way to stop. */
  onRequest(listener: (exchange: Exchange) => void): () => void;
  close(): Promise<void>;
}

/** Starts a stand-in for Discord's REST API and gateway on loopback. It refuses what Discord refuses. */
export async function startDiscord(options: DiscordOptions = {}): Promise<Discord> {
  const { port = 0, botName = "Gavel", shards = 1, nonceWindowMs = 120_000, logLimit = 10_000 } = options;
  const { acknowledgeMs = 3000, tokenLifetimeMs = 900_000, patienceMs = 60_000, rateLimits = {} } = options;
  // Closing an idle connection could race with the bot's next request: a fault that no test asked for.
  const server = createServer({ keepAliveTimeout: 0 }).listen(port, "127.0.0.1");
  await once(server, "listening");

  const world = createWorld(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, botName);
  const token = `${btoa(world.bot.id).replaceAll("=", "")}.sandbox.${randomBytes(20).toString("hex")}`;
  const interactions = createInteractions(world, { acknowledgeMs, tokenLifetimeMs, patienceMs });
  const gateway = serveGateway(world, server, token);
  const faults = createFaults();
  const requests: Exchange[] = [];
  const watchers = new Set<(exchange: Exchange) => void>();
  const lenient = {
    ...interactionRoutes(world, interactions),
    ...messageRoutes(world, nonceWindowMs),
    ...threadRoutes(world),
    ...guildRoutes(world),
    ...commandRoutes(world),
    ...accountRoutes(world, shards),
  };
  const routes = options.refusesLocalLinks ? refusingLocalLinks(lenient) : lenient;

  function record(exchange: Exchange): void {
    if (requests.push(exchange) > logLimit) requests.shift();
    for (const watcher of watchers) watcher(exchange);
  }

  server.on("request", serveRest(world, { token, routes, rateLimits, gateway, strike: faults.strike, record }));

  return {
    apiUrl: `${world.origin}/api`,
    token,
    botId: world.bot.id,
    requests,
    gateway,
    createGuild: (guild) => createGuild(world, interactions, guild),
    commands: () => world.commands,
    inject: faults.inject,
    clearFaults: faults.clear,
    expireNonces: () => world.nonces.clear(),
    onChange(listener) {
      world.events.on("change", listener);
      return () => world.events.off("change", listener);
    },
    onRequest(listener) {
      watchers.add(listener);
      return () => watchers.delete(listener);
    },
    async close() {
      interactions.close();
      gateway.close();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
