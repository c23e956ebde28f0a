import { SlashCommandBuilder } from "discord.js";
import { type Command, memberOf } from "./shared/command.ts";
import { linkReply, offeringReminders } from "./shared/replies.ts";

export const link: Command = {
  data: new SlashCommandBuilder()
    .setName("link")
    .setDescription("Link a wallet to your Discord account in this server"),

  async run(interaction, bot) {
    const member = memberOf(interaction);
    const lines = [
      "**Link a wallet** by signing a message. It is free, and gives nobody access to your funds.",
      "Other members cannot see which wallet is yours. Do not pass this link on.",
    ];
    return offeringReminders(bot, member, linkReply(lines, "Link your wallet", await bot.links.forSignIn(member)));
  },
};
