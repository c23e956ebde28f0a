import { type ChatInputCommandInteraction, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { actionButton } from "../bot/feed/draw-buttons.ts";
import { wholeAddressMarkup } from "../bot/feed/markup.ts";
import { dashboardButton } from "../bot/treasury/draw-freshness.ts";
import { drawTreasury } from "../bot/treasury/draw-treasury.ts";
import { readPeriod } from "../governance/figures/ledger.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Command, InServer, Suggest } from "./shared/command.ts";
import { requireManageServer } from "./shared/moderators.ts";
import { daoOption, scopeOf, suggestDaos } from "./shared/options.ts";
import { buttonRow } from "./shared/replies.ts";
import { ledgerReply } from "./treasury/ledger.ts";

/** By a moderator's option, what it does and how that is told. */
const CHANGES = {
  list: ["list", "Listed", ""],
  unlist: ["unlist", "Folded", " away"],
  add_address: ["addVault", "Added", " to the treasury"],
  remove_address: ["removeVault", "Took", " out of the treasury"],
} as const;

/** Carries out a moderator's option, and says what changed. */
async function changeList(interaction: ChatInputCommandInteraction<InServer>, { treasury }: Bot): Promise<string> {
  const [given, other] = Object.entries(CHANGES).filter(([name]) => interaction.options.getString(name) !== null);
  if (!given) return "";
  requireManageServer(interaction);
  const [name, [change, verb, rest]] = given;
  if (other) throw new Refusal(`Use either ${name} or ${other[0]}, one at a time.`);
  const address = await treasury[change](scopeOf(interaction), interaction.options.getString(name, true));
  return `${verb} ${wholeAddressMarkup(address)}${rest} in this server.`;
}

function suggestTokens(which: "shown" | "folded"): Suggest {
  return async (interaction, { treasury }) => {
    const typed = interaction.options.getFocused().trim().toLowerCase();
    return (await treasury.suggest(scopeOf(interaction), which))
      .map(({ address, symbol }) => ({ name: `${address} ${symbol}`.trim(), value: address }))
      .filter(({ name }) => name.toLowerCase().includes(typed));
  };
}

/** The calendar month before that time's, as `2026-12`. */
function monthBefore(time: number): string {
  const date = new Date(time * 1000);
  return new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - 1)).toISOString().slice(0, 7);
}

export const treasury: Command = {
  data: new SlashCommandBuilder()
    .setName("treasury")
    .setDescription("What the DAO holds, what it has yet to spend, and what moved lately")
    .addStringOption(daoOption)
    .addStringOption((option) =>
      option.setName("from").setDescription("For the ledger as CSV: its first day or month, such as 2027-03-01"),
    )
    .addStringOption((option) =>
      option.setName("to").setDescription("For the ledger as CSV: its last day or month, such as 2027-03"),
    )
    .addStringOption((option) =>
      option.setName("list").setDescription("Moderators: the address of a token to show here").setAutocomplete(true),
    )
    .addStringOption((option) =>
      option.setName("unlist").setDescription("Moderators: the address of a token to fold away").setAutocomplete(true),
    )
    .addStringOption((option) =>
      option.setName("add_address").setDescription("Moderators: a further address that holds the DAO's funds"),
    )
    .addStringOption((option) =>
      option
        .setName("remove_address")
        .setDescription("Moderators: a further address to stop counting")
        .setAutocomplete(true),
    ),
  suggest: {
    dao: suggestDaos,
    list: suggestTokens("folded"),
    unlist: suggestTokens("shown"),
    remove_address: async (interaction, { treasury }) =>
      (await treasury.suggestVaults(scopeOf(interaction))).map((address) => ({ name: address, value: address })),
  },

  async run(interaction, bot) {
    const content = await changeList(interaction, bot);
    const [from, to] = ["from", "to"].map((name) => interaction.options.getString(name));
    if (from || to) return ledgerReply(interaction, bot, scopeOf(interaction).dao, readPeriod(from, to));
    const { dao, treasury } = await bot.treasury.fresh(scopeOf(interaction));
    const month = monthBefore(Math.max(treasury.asOf?.time ?? 0, Date.now() / 1000));
    const files = [
      actionButton("Last month's CSV", `treasury:${month}:${dao.ref}`),
      actionButton("Whole ledger CSV", `treasury::${dao.ref}`),
    ];
    return {
      content,
      embeds: [drawTreasury(dao, treasury)],
      components: buttonRow(
        ...(bot.dashboardUrl ? [dashboardButton(bot.dashboardUrl, dao, "treasury")] : []),
        ...files,
      ),
    };
  },

  answersBeside: () => true,
  press: (interaction, bot, [month, ...ref]) => ledgerReply(interaction, bot, ref.join(":"), readPeriod(month, month)),
};
