import { once } from "node:events";
import { Client, Events, GatewayIntentBits, Options, REST, Status } from "discord.js";
import type { Logger } from "pino";
import { Refusal } from "../governance/refusal.ts";

/** A longer wait is left to the outbox, which frees the channel's place meanwhile. */
const LONGEST_RATE_LIMIT_WAIT_MS = 5000;

export interface Discord {
  client: Client<true>;
  /** Never repeats a request by itself: only the outbox knows whether that is safe. */
  rest: REST;
  isConnected(): boolean;
  close(): Promise<void>;
}

function loginRefusal(error: unknown): Refusal {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return new Refusal(
    code === "TokenInvalid" || /authentication failed/i.test(String(error))
      ? "Discord refused DISCORD_TOKEN. In the Developer Portal, open Bot, press Reset Token and use the new one."
      : "Gavel could not connect to Discord. Check this machine's network, and DISCORD_API_URL if it is set.",
    { cause: error },
  );
}

/** Logs in, with no privileged intent, and resolves once every server has been heard of. */
export async function connectDiscord(token: string, apiUrl: string | undefined, log: Logger): Promise<Discord> {
  const api = apiUrl ? { api: apiUrl } : {};
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    shards: "auto",
    allowedMentions: { parse: [], repliedUser: false },
    rest: api,
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      UserManager: { maxSize: 0, keepOverLimit: (user) => user.id === user.client.user.id },
      GuildMemberManager: { maxSize: 0, keepOverLimit: (member) => member.id === member.client.user.id },
    }),
  });
  client.on(Events.Error, (error) => log.error({ err: error }, "Discord's client reported an error"));
  client.on(Events.ShardError, (error) => log.warn({ err: error }, "The connection to Discord failed"));
  try {
    await Promise.all([once(client, Events.ClientReady), client.login(token)]);
  } catch (error) {
    await client.destroy();
    throw loginRefusal(error);
  }
  if (!client.isReady()) throw loginRefusal(null);

  const rejectOnRateLimit = ({ retryAfter }: { retryAfter: number }) => retryAfter > LONGEST_RATE_LIMIT_WAIT_MS;
  return {
    client,
    rest: new REST({ ...api, retries: 0, rejectOnRateLimit }).setToken(token),
    isConnected: () => client.ws.shards.every((shard) => shard.status === Status.Ready),
    close: () => client.destroy(),
  };
}
