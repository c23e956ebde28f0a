import { type ChatInputCommandInteraction, SlashCommandSubcommandBuilder } from "discord.js";
import { getAddress } from "ethers";
import type { Bot } from "../../bot/bot.ts";
import { wholeAddressMarkup } from "../../bot/feed/markup.ts";
import { plural } from "../../governance/text/format.ts";
import type { InServer, Reply, Suggest } from "../shared/command.ts";
import { daoOption } from "../shared/options.ts";
import { textReply } from "../shared/replies.ts";
import { heading } from "./replies.ts";

type Interaction = ChatInputCommandInteraction<InServer>;

function aboutProposer(name: string, description: string) {
  return new SlashCommandSubcommandBuilder()
    .setName(name)
    .setDescription(description)
    .addStringOption((option) =>
      option.setName("proposer").setDescription("Their address").setRequired(true).setAutocomplete(true),
    )
    .addStringOption(daoOption);
}

export const muteData = aboutProposer("mute", "Post nothing about an account's proposals, unless one could pass");
export const unmuteData = aboutProposer("unmute", "Post a muted account's proposals again");

export const suggestProposers: Suggest = async ({ guildId, options }, { daos, mutes }) => {
  const typed = options.getFocused().trim().toLowerCase();
  const follows = await daos.suggest(guildId, options.getString("dao") ?? "");
  if (options.getSubcommand() === "unmute") {
    const muted = new Set((await Promise.all(follows.map(mutes.list))).flat());
    return [...muted].filter((one) => one.startsWith(typed)).map((value) => ({ name: getAddress(value), value }));
  }
  const busiest = (await Promise.all(follows.map((follow) => mutes.suggest(follow, typed)))).flat();
  return busiest
    .sort((a, b) => b.count - a.count)
    .map(({ proposer, count }) => ({
      name: `${getAddress(proposer)} · ${plural(count, "open proposal")}`,
      value: proposer,
    }));
};

export async function mute({ guildId, options }: Interaction, { daos, mutes }: Bot): Promise<Reply> {
  const follow = await daos.choose(guildId, options.getString("dao"));
  const proposer = await mutes.mute(follow, options.getString("proposer", true));
  return textReply([
    `Muted ${wholeAddressMarkup(proposer)} for ${heading(follow)}.`,
    "Their proposals get no card, note or reminder here, unless one draws the votes to pass.",
    "Cards that were posted stay current, and /proposals still lists them all. Undo this with /dao unmute.",
  ]);
}

export async function unmute({ guildId, options }: Interaction, { daos, mutes }: Bot): Promise<Reply> {
  const follow = await daos.choose(guildId, options.getString("dao"));
  const proposer = await mutes.unmute(follow, options.getString("proposer", true));
  return textReply([
    `Unmuted ${wholeAddressMarkup(proposer)} for ${heading(follow)}.`,
    "Their open proposals are being posted, with no ping.",
  ]);
}
