import { SlashCommandBuilder } from "discord.js";
import type { Command } from "./shared/command.ts";

export const roles: Command = {
  data: new SlashCommandBuilder().setName("roles").setDescription("PLACEHOLDER"),
  run: async () => ({ content: "PLACEHOLDER" }),
};
