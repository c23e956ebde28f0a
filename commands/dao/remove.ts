import type { ButtonInteraction, ChatInputCommandInteraction } from "discord.js";
import { ButtonStyle, SlashCommandSubcommandBuilder } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { actionButton } from "../../bot/feed/draw-buttons.ts";
import type { Follow } from "../../governance/daos/dao.ts";
import type { Removal } from "../../governance/daos/removal.ts";
import { REMOVAL_DAYS } from "../../governance/daos/removal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { plural } from "../../governance/text/format.ts";
import type { InServer, Reply } from "../shared/command.ts";
import { OUTDATED } from "../shared/command.ts";
import { daoMarkup } from "../shared/membership.ts";
import { daoOption } from "../shared/options.ts";
import { buttonRow, textReply } from "../shared/replies.ts";
import { addedReply, keptWords, rolesMarkup } from "./replies.ts";

export const removeData = new SlashCommandSubcommandBuilder()
  .setName("remove")
  .setDescription("Stop following a DAO")
  .addStringOption(daoOption)
  .addBooleanOption((option) =>
    option.setName("confirm").setDescription("Do not ask, even if members would lose roles"),
  );

const keeping = `Gavel keeps all this for ${REMOVAL_DAYS} days, and adding the DAO again restores it.`;

function settingsLine(removal: Removal, verb: string): string[] {
  const words = keptWords(removal);
  return words.length > 0 ? [`Its settings ${verb}: ${words.join(", ")}.`] : [];
}

async function removeNow({ daos }: Bot, follow: Follow): Promise<Reply> {
  const partner = await daos.partnerOf(follow);
  const removal = await daos.remove(follow);
  const rest = (await daos.suggest(follow.guildId, "")).find(({ dao }) => dao.id === partner);
  const goes = [
    ...(removal.rules.length > 0
      ? [`Gavel is taking back the roles that were earned in it: ${rolesMarkup(removal)}`]
      : []),
    ...settingsLine(removal, "go with it"),
  ];
  const lines = [
    `No longer following ${daoMarkup(follow.dao)}. Its cards stay as they are now.`,
    ...goes,
    ...(goes.length > 0 ? [keeping] : []),
    ...(rest ? [`${daoMarkup(rest.dao)}, which was paired with it, is still followed.`] : []),
  ];
  return { ...textReply(lines), components: buttonRow(actionButton("Undo", `dao:undo:${follow.dao.id}`)) };
}

/** All else can be undone unnoticed, so it asks first only where members would lose a role. */
export async function remove({ guildId, options }: ChatInputCommandInteraction<InServer>, bot: Bot): Promise<Reply> {
  const follow = await bot.daos.choose(guildId, options.getString("dao"));
  const { removal, holders } = await bot.daos.whatGoes(follow);
  if (holders === 0 || options.getBoolean("confirm")) return removeNow(bot, follow);
  const lines = [
    `⚠️ **Nothing has changed yet.** If this server stops following ${daoMarkup(follow.dao)}:`,
    `Gavel takes ${rolesMarkup(removal)} back from ${plural(holders, "member")}. To let them keep a role, first use \`/roles remove\` with \`keep:True\`.`,
    ...settingsLine(removal, "go too"),
    keeping,
    "Confirm below, or run this again with `confirm:True`.",
  ];
  return {
    ...textReply(lines),
    components: buttonRow(actionButton("Confirm: remove it", `dao:remove:${follow.dao.ref}`, ButtonStyle.Danger)),
  };
}

export async function pressRemoval(
  { guildId, member }: ButtonInteraction<InServer>,
  bot: Bot,
  [verb, ...rest]: string[],
): Promise<Reply> {
  if (verb === "remove") return removeNow(bot, await bot.daos.choose(guildId, rest.join(":")));
  if (verb !== "undo") throw new Refusal(OUTDATED);
  return addedReply(bot, await bot.daos.undoRemoval(member, Number(rest[0])));
}
