import { SlashCommandBuilder } from "discord.js";
import { checkReach } from "../bot/daos/reach.ts";
import { CHANNEL_TYPES } from "../bot/feed/channel-access.ts";
import { nameMarkup } from "../bot/feed/markup.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Command } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";

export const announce: Command = {
  forModerators: true,
  data: new SlashCommandBuilder()
    .setName("announce")
    .setDescription("Post a proposal with a note, and ping a role")
    .addStringOption(proposalOption)
    .addStringOption((option) =>
      option.setName("note").setDescription("Your words, shown above its card").setMaxLength(900),
    )
    .addChannelOption((option) =>
      option
        .setName("channel")
        .setDescription("Where. The DAO's channel if left out")
        .addChannelTypes(...CHANNEL_TYPES),
    )
    .addRoleOption((option) => option.setName("role").setDescription("Whom to ping. Nobody if left out"))
    .addStringOption(daoOption),
  suggest: suggestProposals(["active", "pending"]),

  async run(interaction, bot) {
    const { guild, guildId, member, options, id: requestId } = interaction;
    const proposal = await proposalOf(interaction, bot);
    const channelId = options.getChannel("channel")?.id ?? (await bot.browse.channelOf(proposal, guildId)) ?? "";
    const channel = guild.channels.cache.get(channelId);
    if (!channel) throw new Refusal("The DAO's channel has been deleted. Choose another with the channel option.");
    const role = options.getRole("role");
    await checkReach(member, channel, role);
    const announcement = { note: options.getString("note") ?? "", roleId: role?.id ?? null };
    await bot.browse.announce(proposal, { guildId, channelId, requestId }, announcement);
    return { content: `Announcing **${nameMarkup(proposal)}** in <#${channelId}>.` };
  },
};
