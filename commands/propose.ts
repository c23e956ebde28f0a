import { SlashCommandBuilder } from "discord.js";
import type { Command } from "./shared/command.ts";

export const propose: Command = {
  data: new SlashCommandBuilder().setName("propose").setDescription("PLACEHOLDER"),
  run: async () => ({ content: "PLACEHOLDER" }),
};
