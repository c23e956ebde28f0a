import { SlashCommandBuilder } from "discord.js";
import { nameMarkup } from "../bot/feed/markup.ts";
import { LIVE_STATES } from "../governance/lifecycle.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

export const cancel: Command = {
  data: new SlashCommandBuilder()
    .setName("cancel")
    .setDescription("Cancel a proposal, if the DAO's rules let you")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),
  suggest: suggestProposals(LIVE_STATES),

  async run(interaction, bot) {
    const proposal = await proposalOf(interaction, bot);
    const link = await bot.links.forCancelling(proposal, memberOf(interaction));
    const who =
      "Most DAOs let the proposer do this before voting opens, or a guardian. The page checks your wallet first.";
    return linkReply([`Cancel **${nameMarkup(proposal)}**`, who], "Cancel with your wallet", link);
  },
};
