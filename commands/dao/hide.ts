import type { ChatInputCommandInteraction } from "discord.js";
import { SlashCommandSubcommandBuilder } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { wholeAddressMarkup } from "../../bot/feed/markup.ts";
import { checksummed } from "../../governance/hex.ts";
import type { InServer, Reply, Suggest } from "../shared/command.ts";
import { daoOption, suggestDelegates } from "../shared/options.ts";
import { textReply } from "../shared/replies.ts";

type Interaction = ChatInputCommandInteraction<InServer>;

function aboutDelegate(name: string, description: string) {
  return new SlashCommandSubcommandBuilder()
    .setName(name)
    .setDescription(description)
    .addStringOption((option) =>
      option.setName("delegate").setDescription("Their address").setRequired(true).setAutocomplete(true),
    )
    .addStringOption(daoOption);
}

export const hideData = aboutDelegate("hide", "Hide a delegate's name and statement");
export const unhideData = aboutDelegate("unhide", "Show a delegate's name and statement again");

export const suggestHiding: Suggest = async (interaction, bot) => {
  const { guildId, options } = interaction;
  if (options.getSubcommand() === "hide") return suggestDelegates(interaction, bot);
  const follows = await bot.daos.suggest(guildId, options.getString("dao") ?? "");
  const hidden = (await Promise.all(follows.map(bot.statements.hidden))).flat();
  return hidden
    .filter((one) => one.startsWith(options.getFocused().trim().toLowerCase()))
    .map((value) => ({ name: checksummed(value), value }));
};

export async function hide({ guildId, options }: Interaction, { daos, statements }: Bot): Promise<Reply> {
  const address = await statements.hide(
    await daos.choose(guildId, options.getString("dao")),
    options.getString("delegate", true),
  );
  return textReply([
    `Whatever name and statement ${wholeAddressMarkup(address)} signs is hidden, here and on the dashboard.`,
    "Its address and its votes still show. Undo this with /dao unhide.",
  ]);
}

export async function unhide({ guildId, options }: Interaction, { daos, statements }: Bot): Promise<Reply> {
  const address = await statements.show(
    await daos.choose(guildId, options.getString("dao")),
    options.getString("delegate", true),
  );
  return textReply([
    `The name and statement of ${wholeAddressMarkup(address)} show here again, and on the dashboard unless another server hides them.`,
  ]);
}
