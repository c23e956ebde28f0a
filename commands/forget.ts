import { SlashCommandBuilder } from "discord.js";
import { plural } from "../governance/format.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { textReply } from "./shared/replies.ts";

export const forget: Command = {
  data: new SlashCommandBuilder()
    .setName("forget")
    .setDescription("Delete all that Gavel keeps about you, in every server"),

  async run(interaction, { members }) {
    const wallets = await members.forget(memberOf(interaction));
    return textReply([
      `Gavel has deleted all that it kept about you, including ${plural(wallets, "linked wallet")}.`,
      "Votes that you cast are on the chain, where nobody can delete them. They do not name your Discord account.",
    ]);
  },
};
