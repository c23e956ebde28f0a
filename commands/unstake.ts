import { SlashCommandBuilder } from "discord.js";
import { stakeFacts } from "../bot/joining/facts.ts";
import { ABOUT_UNSTAKING, whyNotUnstake } from "../bot/joining/intents/unstake.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { inUnits } from "../governance/text/format.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { blockedReply, chosenDao, daoMarkup, factLine, stakeLines } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

export const unstake: Command = {
  data: new SlashCommandBuilder()
    .setName("unstake")
    .setDescription("Take back your deposit: start the wait, or withdraw once it is over")
    .addStringOption((option) =>
      option.setName("amount").setDescription("How much. Leave out to withdraw what is ready, or else unstake all"),
    )
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },

  async run(interaction, bot) {
    const dao = await chosenDao(interaction, bot);
    const typed = interaction.options.getString("amount");
    const offer = await bot.joining.forUnstaking(dao, memberOf(interaction), typed);
    const { terms, amount, link, stakes, chainTime } = offer;
    const eligibilities = stakes.map((stake) => ({ ...stake, objection: whyNotUnstake(offer, stake, chainTime) }));
    const what = typeof amount === "bigint" ? `**${unlinked(inUnits(terms, amount), 130)}**` : "your stake";
    const lines = [
      `Take back ${what} from ${daoMarkup(dao)}`,
      ABOUT_UNSTAKING,
      ...stakeFacts(dao, terms).map(factLine),
      "",
      ...stakeLines(dao, offer),
    ];
    return blockedReply(dao, eligibilities, "unstake", link) ?? linkReply(lines, "Continue with your wallet", link);
  },
};
