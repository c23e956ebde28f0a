import { SlashCommandBuilder } from "discord.js";
import { drawStats } from "../bot/stats/draw-stats.ts";
import { dashboardButton } from "../bot/treasury/draw-freshness.ts";
import type { Command } from "./shared/command.ts";
import { daoOption, scopeOf, suggestDaos } from "./shared/options.ts";
import { buttonRow, canAttach } from "./shared/replies.ts";

export const stats: Command = {
  data: new SlashCommandBuilder()
    .setName("stats")
    .setDescription("Pass rate, turnout, voters, and how voting power is spread")
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },

  async run(interaction, bot) {
    const { dao, stats } = await bot.stats.fresh(scopeOf(interaction));
    const lacksChart = !canAttach(interaction) && stats.turnout.length > 0;
    return {
      content: lacksChart ? "-# A chart of turnout would be here if Gavel had Attach Files in this channel." : "",
      ...(await drawStats(dao, stats, canAttach(interaction))),
      components: bot.dashboardUrl ? buttonRow(dashboardButton(bot.dashboardUrl, dao, "stats")) : [],
    };
  },
};
