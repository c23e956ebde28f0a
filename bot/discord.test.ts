import { once } from "node:events";
import { Events, Routes } from "discord.js";
import { pino } from "pino";
import { expect, it, onTestFinished } from "vitest";
import { startDiscord } from "../sandbox/discord/start-discord.ts";
import { connectDiscord } from "./discord.ts";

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
