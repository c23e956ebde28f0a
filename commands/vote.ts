import { type BaseInteraction, ButtonStyle, ComponentType, SlashCommandBuilder, TextInputStyle } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { optionName } from "../bot/feed/draw-buttons.ts";
import { labelMarkup } from "../bot/feed/draw-tally.ts";
import { addressMarkup, nameMarkup } from "../bot/feed/markup.ts";
import { MAX_REASON } from "../bot/links/offers.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import type { Eligibility } from "../bot/sources/proposals.ts";
import type { Intended } from "../bot/sources/source.ts";
import { choiceWords, readChoice } from "../governance/ballots/ballot.ts";
import { basicOptions } from "../governance/ballots/basic.ts";
import { formatPower } from "../governance/daos/dao.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { defuse, unlinked } from "../governance/text/defuse.ts";
import { type Command, type Form, type InServer, memberOf, type Reply, type Suggest } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, scopeOf, suggestProposals } from "./shared/options.ts";
import { linkReply, textReply } from "./shared/replies.ts";

const PUBLIC = "Why. It is public, and stays on the chain for good";
const MAX_QUOTED = 300;

function eligibilityLine({ dao }: Proposal, { account, power, objection }: Eligibility): string {
  const words = objection ?? (power === null ? "Can vote." : `Votes with ${formatPower(dao, power)}.`);
  return `${addressMarkup(dao.chainId, account)}: ${unlinked(words, 400)}`;
}

async function offer(
  interaction: BaseInteraction<InServer>,
  { links }: Bot,
  proposal: Proposal,
  typed: Intended,
): Promise<Reply> {
  const { choice } = typed;
  const reason = typed.reason.trim();
  const { link, eligibilities } = await links.forVote(proposal, memberOf(interaction), { choice, reason });
  const blocked = eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
  const offersReason = !reason && proposal.ballot.takesReason;
  const lines = [
    `Vote **${labelMarkup(choiceWords(proposal.ballot, choice) ?? "")}** on **${nameMarkup(proposal)}**`,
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

/** The options of the proposal that has been picked, and until then the usual three. */
const suggestChoices: Suggest = async (interaction, { browse }) => {
  const { options } = interaction;
  const named = options.getString("proposal")?.trim();
  const [proposal] = named ? await browse.suggest(scopeOf(interaction), named, ["active"]) : [];
  const ballot = proposal?.ballot;
  // A label may be a number, so only an option's place is sure to name it.
  const choices =
    ballot && ballot.type !== "basic"
      ? ballot.options.map((option, at) => ({ name: optionName(ballot, option), value: `#${at + 1}` }))
      : (ballot?.options ?? basicOptions()).map(({ id, label }) => ({ name: label, value: id }));
  const typed = options.getFocused().trim().toLowerCase();
  return choices.filter(({ name }) => name.toLowerCase().includes(typed));
};

export const vote: Command = {
  data: new SlashCommandBuilder()
    .setName("vote")
    .setDescription("Vote on a proposal with your wallet")
    .addStringOption(proposalOption)
    .addStringOption((option) =>
      option
        .setName("choice")
        .setDescription("How you vote: an option, such as For, or its number")
        .setRequired(true)
        .setMaxLength(200)
        .setAutocomplete(true),
    )
    .addStringOption((option) => option.setName("reason").setDescription(PUBLIC).setMaxLength(MAX_REASON))
    .addStringOption(daoOption),
  suggest: { ...suggestProposals(["active"]), choice: suggestChoices },

  async run(interaction, bot) {
    const { options } = interaction;
    const proposal = await proposalOf(interaction, bot);
    const choice = readChoice(proposal.ballot, options.getString("choice", true));
    return offer(interaction, bot, proposal, { choice, reason: options.getString("reason") ?? "" });
  },

  async press(interaction, bot, [key = "", choice = ""]) {
    return offer(interaction, bot, await bot.browse.byKey(key), { choice, reason: "" });
  },

  async pick(interaction, bot, [key = ""]) {
    return offer(interaction, bot, await bot.browse.byKey(key), { choice: interaction.values[0] ?? "", reason: "" });
  },

  form: async (_interaction, _bot, [key = "", choice = "", verb]) =>
    verb === "reason" ? reasonForm(key, choice) : null,

  async submit(interaction, bot, [key = "", choice = ""]) {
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
