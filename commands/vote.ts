import { type BaseInteraction, SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { addressMarkup, nameMarkup } from "../bot/feed/markup.ts";
import { MAX_REASON } from "../bot/links/offers.ts";
import type { Standing } from "../bot/members/standing.ts";
import { formatPower } from "../governance/dao.ts";
import type { Proposal } from "../governance/known-proposal.ts";
import { CHOICE_NAMES } from "../governance/outcome.ts";
import { CHOICES } from "../governance/proposal.ts";
import { Refusal } from "../governance/refusal.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { type Command, type InServer, memberOf, type Reply } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

function standingLine({ dao: { profile } }: Proposal, { account, power, objection }: Standing): string {
  const words = objection ?? (power === null ? "Can vote." : `Votes with ${formatPower(profile, power)}.`);
  return `${addressMarkup(profile.chainId, account)}: ${unlinked(words, 400)}`;
}

async function offer(
  interaction: BaseInteraction<InServer>,
  { links }: Bot,
  proposal: Proposal,
  typed: { choice: string | undefined; reason: string },
): Promise<Reply> {
  const choice = CHOICES.find((one) => one === typed.choice?.toLowerCase());
  if (!choice) throw new Refusal("Choose for, against or abstain.");
  const { link, standings } = await links.forVote(proposal, memberOf(interaction), {
    choice,
    reason: typed.reason.trim(),
  });
  const blocked = standings.length > 0 && standings.every(({ objection }) => objection !== null);
  const lines = [
    `Vote **${CHOICE_NAMES[choice]}** on **${nameMarkup(proposal)}**`,
    ...standings.map((standing) => standingLine(proposal, standing)),
    blocked ? "You can still vote with another wallet." : "Your vote counts once you confirm it with your wallet.",
  ];
  return linkReply(lines, blocked ? "Use another wallet" : "Confirm your vote", link);
}

export const vote: Command = {
  data: new SlashCommandBuilder()
    .setName("vote")
    .setDescription("Vote on a proposal with your wallet")
    .addStringOption(proposalOption)
    .addStringOption((option) =>
      option
        .setName("choice")
        .setDescription("How you vote")
        .setRequired(true)
        .addChoices(CHOICES.map((value) => ({ name: CHOICE_NAMES[value], value }))),
    )
    .addStringOption((option) =>
      option
        .setName("reason")
        .setDescription("Why. It is public, and stays on the chain for good")
        .setMaxLength(MAX_REASON),
    )
    .addStringOption(daoOption),
  suggest: suggestProposals(["active"]),

  async run(interaction, bot) {
    const { options } = interaction;
    const ballot = { choice: options.getString("choice", true), reason: options.getString("reason") ?? "" };
    return offer(interaction, bot, await proposalOf(interaction, bot), ballot);
  },

  async press(interaction, bot, [key = "", choice]) {
    return offer(interaction, bot, await bot.proposals.byKey(key), { choice, reason: "" });
  },
};
