import { SlashCommandBuilder } from "discord.js";
import { addressMarkup, wholeAddressMarkup } from "../bot/feed/markup.ts";
import { ABOUT_DELEGATING, changeOf } from "../bot/joining/intents/delegate.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { blockedReply, chosenDao, daoMarkup } from "./shared/membership.ts";
import { daoOption, suggestDaos, suggestDelegates } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

export const delegate: Command = {
  data: new SlashCommandBuilder()
    .setName("delegate")
    .setDescription("Choose who votes with your tokens: you, or someone you trust")
    .addStringOption((option) =>
      option
        .setName("to")
        .setDescription("A delegate, an address or an ENS name. Leave out for yourself")
        .setAutocomplete(true),
    )
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos, to: suggestDelegates },

  async run(interaction, bot) {
    const dao = await chosenDao(interaction, bot);
    const typed = interaction.options.getString("to");
    const { delegatee, holdings, link } = await bot.joining.forDelegating(dao, memberOf(interaction), typed);
    const eligibilities = holdings.map(({ account, ...holding }) => {
      const to = delegatee ?? account;
      const change = changeOf(dao, account, holding, to);
      return { account, change, objection: holding.delegate === to ? change : null };
    });
    const said = delegatee && (await bot.statements.of(dao, interaction.guildId, delegatee));
    const lines = [
      `Delegate your votes in ${daoMarkup(dao)} to ${delegatee ? wholeAddressMarkup(delegatee) : "yourself"}`,
      ...(said
        ? [`> It calls itself **${unlinked(said.name, 80)}**${said.text && `: ${unlinked(said.text, 700)}`}`]
        : []),
      ABOUT_DELEGATING,
      ...eligibilities.map(({ account, change }) => `${addressMarkup(dao.chainId, account)}: ${unlinked(change, 400)}`),
    ];
    return blockedReply(dao, eligibilities, "delegate", link) ?? linkReply(lines, "Delegate with your wallet", link);
  },
};
