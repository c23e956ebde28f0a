import { type BaseInteraction, ButtonStyle, ComponentType, SlashCommandBuilder, TextInputStyle } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { addressMarkup, nameMarkup } from "../bot/feed/markup.ts";
import { MAX_REASON } from "../bot/links/offers.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import type { Eligibility } from "../bot/sources/governor/eligibility.ts";
import { formatPower } from "../governance/daos/dao.ts";
import type { Proposal } from "../governance/proposals/known-proposal.ts";
import { CHOICE_NAMES } from "../governance/proposals/outcome.ts";
import { CHOICES } from "../governance/proposals/proposal.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse, unlinked } from "../governance/text/defuse.ts";
import { type Command, type Form, type InServer, memberOf, type Reply } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { linkReply, textReply } from "./shared/replies.ts";

const PUBLIC = "Why. It is public, and stays on the chain for good";
const MAX_QUOTED = 300;

function eligibilityLine({ dao: { profile } }: Proposal, { account, power, objection }: Eligibility): string {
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
  const reason = typed.reason.trim();
  const { link, eligibilities } = await links.forVote(proposal, memberOf(interaction), { choice, reason });
  const blocked = eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
  const offersReason = !reason && proposal.dao.profile.takesReason;
  const lines = [
    `Vote **${CHOICE_NAMES[choice]}** on **${nameMarkup(proposal)}**`,
    ...eligibilities.map((eligibility) => eligibilityLine(proposal, eligibility)),
    blocked ? "You can still vote with another wallet." : "Your vote counts once you confirm it with your wallet.",
    ...(offersReason ? ["It cannot be changed afterwards, so add any reason first."] : []),
    ...(reason ? [`> ${unlinked(reason, MAX_QUOTED)}`] : []),
  ];
  const reply = linkReply(lines, blocked ? "Use another wallet" : "Confirm your vote", link);
  const custom_id = `vote:${proposal.key}:${choice}:reason`;
  const button = {
    type: ComponentType.Button,
    style: ButtonStyle.Secondary,
    label: "Add a reason",
    custom_id,
  } as const;
  if (offersReason) reply.components?.[0]?.components.push(button);
  return reply;
}

function reasonForm(key: string, choice: string): Form {
  const input = { custom_id: "reason", style: TextInputStyle.Paragraph, max_length: MAX_REASON, required: false };
  return {
    custom_id: `vote:${key}:${choice}`,
    title: "Your reason",
    components: [
      {
        type: ComponentType.Label,
        label: "Reason",
        description: PUBLIC,
        component: { type: ComponentType.TextInput, ...input },
      },
    ],
  };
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
    .addStringOption((option) => option.setName("reason").setDescription(PUBLIC).setMaxLength(MAX_REASON))
    .addStringOption(daoOption),
  suggest: suggestProposals(["active"]),

  async run(interaction, bot) {
    const { options } = interaction;
    const ballot = { choice: options.getString("choice", true), reason: options.getString("reason") ?? "" };
    return offer(interaction, bot, await proposalOf(interaction, bot), ballot);
  },

  async press(interaction, bot, [key = "", choice]) {
    return offer(interaction, bot, await bot.browse.byKey(key), { choice, reason: "" });
  },

  form: async (_interaction, _bot, [key = "", choice = "", verb]) =>
    verb === "reason" ? reasonForm(key, choice) : null,

  async submit(interaction, bot, [key = "", choice]) {
    const reason = interaction.fields.getTextInputValue("reason");
    try {
      return await offer(interaction, bot, await bot.browse.byKey(key), { choice, reason });
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal || !reason) throw error;
      return textReply([unlinked(refusal.message, 400), `Your reason, to copy: ${defuse(reason, 1500)}`]);
    }
  },
};
