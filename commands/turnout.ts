import { SlashCommandBuilder } from "discord.js";
import { powerMarkup } from "../bot/feed/draw-tally.ts";
import { addressMarkup, fitLines, MAX_DESCRIPTION, nameMarkup } from "../bot/feed/markup.ts";
import { drawFreshness } from "../bot/treasury/draw-freshness.ts";
import { quorumOutlook } from "../governance/figures/delegates.ts";
import { unlinked } from "../governance/text/defuse.ts";
import type { Command } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";

export const turnout: Command = {
  data: new SlashCommandBuilder()
    .setName("turnout")
    .setDescription("The largest delegates who have yet to vote, and how many would reach quorum")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),

  suggest: suggestProposals(["active"]),

  async run(interaction, bot) {
    const proposal = await proposalOf(interaction, bot);
    const { dao } = proposal;
    const found = await bot.nonVoters(proposal, interaction.guildId);
    const outlook = quorumOutlook(dao, found);
    const listed = found.listed.map(
      ({ address, name, power }, at) =>
        `${at + 1}. ${name ? `${unlinked(name, 60)} ` : ""}${addressMarkup(dao.chainId, address)} · ${powerMarkup(proposal, power)}`,
    );
    const nobody = found.loading ? [] : ["Gavel knows of nobody who can still vote."];
    const lines = [
      `**${nameMarkup(proposal)}**`,
      ...(outlook ? [unlinked(outlook, 400)] : []),
      ...drawFreshness(found),
      ...(listed.length > 0 ? listed : nobody),
    ];
    const basis =
      found.basis === "snapshot" ? "Voting power at its snapshot" : "Earlier voters, by the weight of their last vote";
    return {
      embeds: [
        {
          title: "Yet to vote",
          description: fitLines(lines, MAX_DESCRIPTION),
          footer: { text: `${basis} · Names are their owners' own words` },
        },
      ],
    };
  },
};
