import { once } from "node:events";
import { Client, Events, GatewayIntentBits, Options, REST, Status } from "discord.js";
import type { Logger } from "pino";
import { Refusal } from "../../../governance/refusal.ts";
import { isRefused } from "./failure.ts";
import { type LoginLimit, readLoginLimit, waitForLogin } from "./login-limit.ts";
import type { Shards } from "./shards.ts";
import { keepLimitsSteady } from "./steady-limits.ts";

/** A longer wait is left to the outbox, which frees the channel's place meanwhile. */
const LONGEST_RATE_LIMIT_WAIT_MS = 5000;
/**
 * discord.js keeps every thread of every server until hours after it is archived, and for an hour a queue for each
 * channel or interaction that it has answered. Gavel reads none of these again.
 */
const SWEEP_SECONDS = 10;

export interface Discord {
  client: Client<true>;
  /** Never repeats a request by itself: only the outbox knows whether that is safe. */
  rest: REST;
  isConnected(): boolean;
  close(): Promise<void>;
}

export interface DiscordOptions {
  token: string;
  apiUrl: string | undefined;
  /** All of as many as Discord recommends, if absent. */
  shards?: Shards | undefined;
  /** In place of waiting while logins are short. It may throw, to prevent this one. */
  onLoginLimit?(limit: LoginLimit): void;
}

/** Why Discord turned a request down at start-up, where asking again would change nothing. Otherwise `null`. */
export function lastingRefusal(error: unknown): Refusal | null {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  const refusal = (text: string) => new Refusal(text, { cause: error });
  const unauthorised = isRefused(error) && error.status === 401;
  if (unauthorised || code === "TokenInvalid" || /authentication failed/i.test(String(error))) {
    return refusal(
      "Discord refused DISCORD_TOKEN. In the Developer Portal, open Bot, press Reset Token and use the new one.",
    );
  }
  if (/sharding is required|invalid shard/i.test(String(error))) {
    return refusal("Discord refused the shards. Raise DISCORD_SHARD_COUNT, or leave it out for Discord to choose.");
  }
  if (!isRefused(error)) return null;
  return refusal(`Discord refused Gavel with status ${error.status}. Check DISCORD_TOKEN, and DISCORD_API_URL if set.`);
}

export const DISCORD_UNREACHABLE =
  "Gavel could not connect to Discord. Check this machine's network, and DISCORD_API_URL if it is set.";

/** Logs in, with no privileged intent, and resolves once every server has been heard of. */
export async function connectDiscord(options: DiscordOptions, log: Logger): Promise<Discord> {
  const { token, apiUrl, shards, onLoginLimit } = options;
  const restOptions = { ...(apiUrl ? { api: apiUrl } : {}), handlerSweepInterval: SWEEP_SECONDS * 1000 };
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    ...(shards ? { shards: shards.ids, shardCount: shards.count } : { shards: "auto" }),
    allowedMentions: { parse: [], repliedUser: false },
    // Discord exempts replies to interactions from its 50 requests a second, but discord.js counts them.
    rest: { ...restOptions, globalRequestsPerSecond: Number.POSITIVE_INFINITY },
    sweepers: { threads: { interval: SWEEP_SECONDS, filter: () => () => true } },
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      UserManager: { maxSize: 0, keepOverLimit: (user) => user.id === user.client.user.id },
      GuildMemberManager: { maxSize: 0, keepOverLimit: (member) => member.id === member.client.user.id },
    }),
  });
  keepLimitsSteady(client.rest);
  client.on(Events.Error, (error) => log.error({ err: error }, "Discord's client reported an error"));
  client.on(Events.ShardError, (error) => log.warn({ err: error }, "The connection to Discord failed"));
  try {
    client.rest.setToken(token);
    if (onLoginLimit) onLoginLimit(await readLoginLimit(client.rest, shards?.ids.length));
    else await waitForLogin(client.rest, shards?.ids.length, log);
    await Promise.all([once(client, Events.ClientReady), client.login(token)]);
    if (!client.isReady()) throw new Error("The connection closed as it opened.");
  } catch (error) {
    await client.destroy();
    throw error;
  }
  client.on(Events.ShardDisconnect, ({ code }, shard) =>
    log.error({ code, shard }, "Discord closed the connection for good. Check DISCORD_TOKEN, and restart Gavel"),
  );

  const rejectOnRateLimit = ({ retryAfter }: { retryAfter: number }) => retryAfter > LONGEST_RATE_LIMIT_WAIT_MS;
  const rest = new REST({ ...restOptions, retries: 0, rejectOnRateLimit }).setToken(token);
  keepLimitsSteady(rest);
  return {
    client,
    rest,
    isConnected: () => client.ws.shards.every((shard) => shard.status === Status.Ready),
    close() {
      rest.clearHandlerSweeper();
      rest.clearHashSweeper();
      return client.destroy();
    },
  };
}
