import { SlashCommandBuilder } from "discord.js";
import { ABOUT_RESIGNING } from "../bot/joining/intents/resign.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { blockedReply, chosenDao, daoMarkup } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

export const resign: Command = {
  data: new SlashCommandBuilder()
    .setName("resign")
    .setDescription("Give up your seat in a DAO where each member has one vote")
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },

  async run(interaction, bot) {
    const dao = await chosenDao(interaction, bot);
    const { eligibilities, link } = await bot.joining.forResigning(dao, memberOf(interaction));
    const lines = [`Resign from ${daoMarkup(dao)}`, ABOUT_RESIGNING];
    return blockedReply(dao, eligibilities, "resign", link) ?? linkReply(lines, "Resign with your wallet", link);
  },
};
