import { type BaseInteraction, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { drawFailure, drawSignal } from "../bot/feed/draw-next-step.ts";
import { nameMarkup } from "../bot/feed/markup.ts";
import { bridgeWords, nextStep } from "../governance/proposals/lifecycle.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { type Command, type InServer, memberOf, type Reply } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

const WORDS = {
  queue: ["Queue", "This starts a waiting period, after which anyone can execute it."],
  execute: ["Execute", "This carries out what the DAO voted for."],
} as const;

async function offer(interaction: BaseInteraction<InServer>, { links }: Bot, stored: Proposal): Promise<Reply> {
  const { proposal, link } = await links.forExecution(stored, memberOf(interaction));
  const [verb, meaning] = WORDS[nextStep(proposal.status) ?? "execute"];
  const sent = verb === "Execute" ? bridgeWords(proposal.analysis?.bridged) : null;
  const caveat = drawSignal(proposal) ?? drawFailure(proposal);
  const lines = [
    `${verb} **${nameMarkup(proposal)}**`,
    caveat ?? `${sent ?? meaning} Any wallet can do it, for the network fee.`,
  ];
  return linkReply(lines, `${verb} with your wallet`, link);
}

export const execute: Command = {
  data: new SlashCommandBuilder()
    .setName("execute")
    .setDescription("Carry out a proposal that passed: queue it, then execute it")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),
  suggest: suggestProposals(["succeeded", "queued"]),
  run: async (interaction, bot) => offer(interaction, bot, await proposalOf(interaction, bot)),
  press: async (interaction, bot, [key = ""]) => offer(interaction, bot, await bot.browse.byKey(key)),
};
