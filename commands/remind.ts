import { SlashCommandBuilder } from "discord.js";
import type { Command } from "./shared/command.ts";

export const remind: Command = {
  data: new SlashCommandBuilder().setName("remind").setDescription("PLACEHOLDER"),
  run: async () => ({ content: "PLACEHOLDER" }),
};
