import { type APIButtonComponent, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import type { Scope } from "../bot/daos/choose.ts";
import { actionButton } from "../bot/feed/draw-buttons.ts";
import { STATE_LOOKS } from "../bot/feed/draw-card.ts";
import { nameMarkup } from "../bot/feed/markup.ts";
import { viewerOf } from "../bot/runtime/discord/members.ts";
import type { Dao } from "../governance/daos/dao.ts";
import { nameAmong, unreadNote } from "../governance/daos/dao.ts";
import { stateName } from "../governance/proposals/lifecycle.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { defuse } from "../governance/text/defuse.ts";
import { plural } from "../governance/text/format.ts";
import type { Command, Reply } from "./shared/command.ts";
import { daoOption, scopeOf, suggestDaos } from "./shared/options.ts";
import { buttonRow } from "./shared/replies.ts";

function entry(proposal: Proposal, among: Dao[] | null): string {
  const { state, opensAt, closesAt } = proposal.status;
  const details = [
    stateName(proposal),
    state === "pending" && `opens <t:${opensAt}:R>`,
    state === "active" && `closes <t:${closesAt}:R>`,
    among && defuse(nameAmong(proposal.dao, among), 60),
  ];
  return `**${nameMarkup(proposal)}**\n${STATE_LOOKS[state].icon} ${details.filter(Boolean).join(" · ")}`;
}

async function list({ browse }: Bot, scope: Scope, wanted: number): Promise<Reply> {
  const { daos, count, page, pages, proposals: shown } = await browse.page(scope, wanted);
  const loading = unreadNote(daos);
  if (count === 0) return { content: `There are no proposals yet.${loading}` };

  const [first, other] = daos.filter(({ own }) => !own);
  const only = first && !other && (scope.dao || daos.length === 1) ? first.ref : "";
  const turn = (label: string, to: number): APIButtonComponent => ({
    ...actionButton(label, `proposals:${to}:${only}`),
    disabled: to < 1 || to > pages,
  });
  const description = shown.map((proposal) => entry(proposal, other || proposal.dao.own ? daos : null)).join("\n\n");
  const footer = {
    text: `Page ${page} of ${pages} · ${plural(count, "proposal")}.${loading} Use /proposal to read one.`,
  };
  return {
    embeds: [{ title: "Proposals", description, footer }],
    components: pages > 1 ? buttonRow(turn("Previous", page - 1), turn("Next", page + 1)) : [],
  };
}

export const proposals: Command = {
  data: new SlashCommandBuilder()
    .setName("proposals")
    .setDescription("List proposals, open votes first")
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },
  run: (interaction, bot) => list(bot, scopeOf(interaction), 1),
  press: ({ guildId, member }, bot, [page, ...dao]) =>
    list(bot, { guildId, dao: dao.join(":"), sees: viewerOf(member) }, Number(page) || 1),
};
