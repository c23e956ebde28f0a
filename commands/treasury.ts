import { type ChatInputCommandInteraction, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { wholeAddressMarkup } from "../bot/feed/markup.ts";
import { dashboardButton } from "../bot/treasury/draw-freshness.ts";
import { drawTreasury } from "../bot/treasury/draw-treasury.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Command, InServer, Suggest } from "./shared/command.ts";
import { requireManageServer } from "./shared/moderators.ts";
import { daoOption, scopeOf, suggestDaos } from "./shared/options.ts";
import { buttonRow } from "./shared/replies.ts";

/** Carries out the `list` or `unlist` option, and says what changed. */
async function changeList(interaction: ChatInputCommandInteraction<InServer>, { treasury }: Bot): Promise<string> {
  const scope = scopeOf(interaction);
  const list = interaction.options.getString("list");
  const unlist = interaction.options.getString("unlist");
  const token = list ?? unlist;
  if (token === null) return "";
  requireManageServer(interaction);
  if (list !== null && unlist !== null) throw new Refusal("Use either list or unlist, one token at a time.");
  if (list === null) return `Folded ${wholeAddressMarkup(await treasury.unlist(scope, token))} away in this server.`;
  return `Listed ${wholeAddressMarkup(await treasury.list(scope, token))} in this server.`;
}

function suggestTokens(which: "shown" | "folded"): Suggest {
  return async (interaction, { treasury }) => {
    const typed = interaction.options.getFocused().trim().toLowerCase();
    return (await treasury.suggest(scopeOf(interaction), which))
      .map(({ address, symbol }) => ({ name: `${address} ${symbol}`.trim(), value: address }))
      .filter(({ name }) => name.toLowerCase().includes(typed));
  };
}

export const treasury: Command = {
  data: new SlashCommandBuilder()
    .setName("treasury")
    .setDescription("What the DAO holds, what it has yet to spend, and what moved lately")
    .addStringOption(daoOption)
    .addStringOption((option) =>
      option.setName("list").setDescription("Moderators: the address of a token to show here").setAutocomplete(true),
    )
    .addStringOption((option) =>
      option.setName("unlist").setDescription("Moderators: the address of a token to fold away").setAutocomplete(true),
    ),
  suggest: { dao: suggestDaos, list: suggestTokens("folded"), unlist: suggestTokens("shown") },

  async run(interaction, bot) {
    const content = await changeList(interaction, bot);
    const { dao, treasury } = await bot.treasury.fresh(scopeOf(interaction));
    return {
      content,
      embeds: [drawTreasury(dao, treasury)],
      components: bot.dashboardUrl ? buttonRow(dashboardButton(bot.dashboardUrl, dao, "treasury")) : [],
    };
  },
};
