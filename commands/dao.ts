import { type ChatInputCommandInteraction, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { CHANNEL_TYPES } from "../bot/feed/channel-access.ts";
import { hide, hideData, suggestHiding, unhide, unhideData } from "./dao/hide.ts";
import { mute, muteData, suggestProposers, unmute, unmuteData } from "./dao/mute.ts";
import { pressRemoval, remove, removeData } from "./dao/remove.ts";
import { addedReply, checkReply, listReply } from "./dao/replies.ts";
import { settings, settingsData } from "./dao/settings.ts";
import { type Command, type InServer, type Reply, subcommands } from "./shared/command.ts";
import { daoOption, suggestChains, suggestDaos } from "./shared/options.ts";

type Interaction = ChatInputCommandInteraction<InServer>;

async function add({ member, options }: Interaction, bot: Bot): Promise<Reply> {
  const added = await bot.daos.add({
    moderator: member,
    channelId: options.getChannel("channel", true).id,
    typed: options.getString("governor", true),
    chain: options.getString("chain"),
    fromBlock: options.getInteger("from_block"),
  });
  return addedReply(bot, added);
}

async function addSpace({ member, options }: Interaction, bot: Bot): Promise<Reply> {
  const added = await bot.daos.add({
    moderator: member,
    channelId: options.getChannel("channel", true).id,
    typed: options.getString("space", true),
    source: "snapshot",
    partOf: options.getString("dao"),
    chain: null,
    fromBlock: null,
  });
  return addedReply(bot, { ...added, historyWarning: null });
}

export const dao: Command = {
  forModerators: true,
  data: new SlashCommandBuilder()
    .setName("dao")
    .setDescription("Choose which DAOs this server follows")
    .addSubcommand((command) =>
      command
        .setName("add")
        .setDescription("Follow a DAO in a channel, or move it to another")
        .addStringOption((option) =>
          option
            .setName("governor")
            .setDescription(
              "Its governor's address, a link that holds it, a well-known DAO's name, or a Snapshot space",
            )
            .setRequired(true)
            .setAutocomplete(true),
        )
        .addChannelOption((option) =>
          option
            .setName("channel")
            .setDescription("Where its proposals go")
            .setRequired(true)
            .addChannelTypes(...CHANNEL_TYPES),
        )
        .addStringOption((option) =>
          option.setName("chain").setDescription("A name or id. Gavel finds it if left out").setAutocomplete(true),
        )
        .addIntegerOption((option) =>
          option
            .setName("from_block")
            .setDescription("Where its history starts. Gavel finds it if left out")
            .setMinValue(0),
        ),
    )
    .addSubcommand((command) =>
      command
        .setName("add-space")
        .setDescription("Follow a Snapshot space in a channel, or move it to another")
        .addStringOption((option) =>
          option.setName("space").setDescription("Its name, such as ens.eth, or a link to it").setRequired(true),
        )
        .addChannelOption((option) =>
          option
            .setName("channel")
            .setDescription("Where its proposals go")
            .setRequired(true)
            .addChannelTypes(...CHANNEL_TYPES),
        )
        .addStringOption((option) =>
          option
            .setName("dao")
            .setDescription("The governor whose temperature checks it holds, if any")
            .setAutocomplete(true),
        ),
    )
    .addSubcommand(removeData)
    .addSubcommand((command) => command.setName("list").setDescription("The DAOs that this server follows"))
    .addSubcommand(settingsData)
    .addSubcommand(muteData)
    .addSubcommand(unmuteData)
    .addSubcommand(hideData)
    .addSubcommand(unhideData)
    .addSubcommand((command) =>
      command.setName("check").setDescription("Find out what is stuck, and how to mend it").addStringOption(daoOption),
    ),

  suggest: {
    dao: suggestDaos,
    proposer: suggestProposers,
    governor: async ({ options }, { daos }) => daos.suggestNew(options.getFocused()),
    chain: suggestChains,
    delegate: suggestHiding,
  },

  run: subcommands({
    add,
    "add-space": addSpace,
    remove,
    settings,
    mute,
    unmute,
    hide,
    unhide,
    list: async ({ guildId }, bot) => listReply(bot, await bot.daos.list(guildId)),
    check: async ({ guildId, options }, { daos }) => checkReply(await daos.check(guildId, options.getString("dao"))),
  }),

  press: pressRemoval,
};
