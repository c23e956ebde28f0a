import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Events, Routes } from "discord.js";
import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { startDiscord } from "../../../sandbox/discord/start-discord.ts";
import { connectDiscord } from "./connect.ts";

it("keeps nothing of a thread for long, and still answers a button in it", async () => {
  const standIn = await startDiscord({ acknowledgeMs: 20_000 });
  onTestFinished(standIn.close);
  const guild = standIn.createGuild();
  const [channel, member] = [guild.createChannel("proposals"), guild.createMember("member")];
  const { client, rest, close } = await connectDiscord(standIn, pino({ level: "silent" }));
  onTestFinished(close);

  const heard = once(client, Events.ThreadCreate);
  const card = await rest.post(Routes.channelMessages(channel.id), { body: { content: "Card" } });
  await rest.post(Routes.threads(channel.id, card.id), { body: { name: "Discussion" } });
  await heard;
  const components = [{ type: 1, components: [{ type: 2, style: 1, label: "For", custom_id: "for" }] }];
  await rest.post(Routes.channelMessages(card.id), { body: { components } });
  await expect.poll(() => [[...client.channels.cache.keys()], rest.handlers.size]).toEqual([[channel.id], 0]);

  client.on(Events.InteractionCreate, (interaction) => interaction.reply(`Pressed ${interaction.customId}`));
  expect((await member.click(channel.threads()[0].messages().at(-1), "For")).text).toBe("Pressed for");
});

it.each([
  ["the limit of all requests", "rest", {}, 50],
  ["a route's limit, where the outbox waits", "rest", { route: { limit: 2, windowMs: 1000 } }, 2],
  ["a route's limit, where discord.js waits", "client", { route: { limit: 2, windowMs: 1000 } }, 2],
])("is not held up by a clock that steps back just as it has reached %s", async (_, whose, rateLimits, limit) => {
  const standIn = await startDiscord({ rateLimits });
  onTestFinished(standIn.close);
  const discord = await connectDiscord(standIn, pino({ level: "silent" }));
  onTestFinished(discord.close);
  const channel = standIn.createGuild().createChannel("proposals");
  const rest = whose === "rest" ? discord.rest : discord.client.rest;
  const ask = (times) => Promise.all(Array.from({ length: times }, () => rest.get(Routes.channel(channel.id))));
  // The first answer names the route's bucket, by which discord.js files the later requests.
  await ask(1);
  await sleep(1100);
  await ask(limit);

  const machineTime = Date.now;
  const stepped = vi.spyOn(Date, "now").mockImplementation(() => machineTime() - 86_400_000);
  onTestFinished(() => stepped.mockRestore());
  const answer = ask(1);
  // The stand-in shares this clock, and must not see it step.
  await sleep(0);
  stepped.mockRestore();
  expect(await answer).toMatchObject([{ id: channel.id }]);
});
