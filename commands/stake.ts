import { SlashCommandBuilder } from "discord.js";
import { stakeFacts } from "../bot/joining/facts.ts";
import { ABOUT_STAKING } from "../bot/joining/intents/stake.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { inUnits } from "../governance/text/format.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { chosenDao, daoMarkup, factLine, stakeLines } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

export const stake: Command = {
  data: new SlashCommandBuilder()
    .setName("stake")
    .setDescription("Make a deposit that gives you votes, and that you can take back")
    .addStringOption((option) => option.setName("amount").setDescription("How much, such as 0.5").setRequired(true))
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },

  async run(interaction, bot) {
    const dao = await chosenDao(interaction, bot);
    const typed = interaction.options.getString("amount", true);
    const offer = await bot.joining.forStaking(dao, memberOf(interaction), typed);
    const lines = [
      `Stake **${unlinked(inUnits(offer.terms, offer.amount), 130)}** in ${daoMarkup(dao)}`,
      ABOUT_STAKING,
      ...stakeFacts(dao, offer.terms).map(factLine),
      "",
      ...stakeLines(dao, offer),
    ];
    return linkReply(lines, "Stake with your wallet", offer.link);
  },
};
