import { once } from "node:events";
import { Client, Events, GatewayIntentBits } from "discord.js";

/** A bare discord.js client, ready on the stand-in. It does not retry, so that each fault shows. */
export async function connectPlainBot(discord, { rest = {}, ...options } = {}) {
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    rest: { api: discord.apiUrl, retries: 0, ...rest },
    ...options,
  });
  await Promise.all([once(client, Events.ClientReady), client.login(discord.token)]);
  return client;
}

export const row = (...components) => ({ type: 1, components });
export const button = (label, more = {}) => ({ type: 2, style: 2, label, custom_id: label, ...more });
export const option = (type, name, more = {}) => ({ type, name, description: `The ${name}`, ...more });
