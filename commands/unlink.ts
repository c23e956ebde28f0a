import { SlashCommandBuilder } from "discord.js";
import { wholeAddressMarkup } from "../bot/feed/markup.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { textReply } from "./shared/replies.ts";

export const unlink: Command = {
  data: new SlashCommandBuilder()
    .setName("unlink")
    .setDescription("Unlink a wallet from your Discord account in this server")
    .addStringOption((option) =>
      option.setName("wallet").setDescription("Which one, if you have linked several").setAutocomplete(true),
    ),

  suggest: {
    async wallet(interaction, bot) {
      const typed = interaction.options.getFocused().trim().toLowerCase();
      const wallets = await bot.wallets.of(memberOf(interaction));
      const choices = wallets.length > 1 ? [...wallets, "all"] : wallets;
      return choices.filter((value) => value.includes(typed)).map((value) => ({ name: value, value }));
    },
  },

  async run(interaction, bot) {
    const unlinked = await bot.wallets.unlink(memberOf(interaction), interaction.options.getString("wallet"));
    return textReply(unlinked.map((wallet) => `Unlinked ${wholeAddressMarkup(wallet)}.`));
  },
};
