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
  async run(interaction, bot) {
    const found = await proposalOf(interaction, bot);
    return drawInFull(
      found,
      bot.dashboardUrl,
      canAttach(interaction),
      await bot.browse.stagesOf(found, interaction.guildId),
    );
  },
};
