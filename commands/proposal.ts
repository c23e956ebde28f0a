import { SlashCommandBuilder } from "discord.js";
import { drawInFull } from "../bot/feed/draw-in-full.ts";
import type { Command } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { canAttach } from "./shared/replies.ts";

export const proposal: Command = {
  data: new SlashCommandBuilder()
    .setName("proposal")
    .setDescription("Read one proposal in full")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),
  suggest: suggestProposals(),
  run: async (interaction, bot) =>
    drawInFull(await proposalOf(interaction, bot), bot.dashboardUrl, canAttach(interaction)),
};
