import { SlashCommandBuilder } from "discord.js";
import { type Command, memberOf } from "./shared/command.ts";
import { linkReply } from "./shared/replies.ts";

export const link: Command = {
  data: new SlashCommandBuilder()
    .setName("link")
    .setDescription("Link a wallet to your Discord account in this server"),

  async run(interaction, { links }) {
    const lines = [
      "**Link a wallet** by signing a message. It is free, and gives nobody access to your funds.",
      "Other members cannot see which wallet is yours. Do not pass this link on.",
    ];
    return linkReply(lines, "Link your wallet", await links.forSignIn(memberOf(interaction)));
  },
};
