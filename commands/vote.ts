import { type BaseInteraction, ButtonStyle, ComponentType, SlashCommandBuilder, TextInputStyle } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { actionButton } from "../bot/feed/draw-buttons.ts";
import { choiceMarkup } from "../bot/feed/draw-tally.ts";
import { addressMarkup, nameMarkup } from "../bot/feed/markup.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import type { Eligibility } from "../bot/sources/proposals.ts";
import { replacing } from "../bot/sources/proposals.ts";
import type { Intended } from "../bot/sources/source.ts";
import { approving } from "../governance/ballots/approval.ts";
import { choiceWords, readChoice, whyNoChoice } from "../governance/ballots/ballot.ts";
import { formatPower } from "../governance/daos/dao.ts";
import { awaitsVotes } from "../governance/posts/notes.ts";
import { MAX_REASON } from "../governance/proposals/objections.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse, unlinked } from "../governance/text/defuse.ts";
import { paragraph } from "../governance/text/format.ts";
import { castInPoll, openBallot } from "./poll/vote.ts";
import { type Command, type Form, type InServer, memberOf, type Reply } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { buttonRow, linkReply, offeringReminders, textReply } from "./shared/replies.ts";
import { suggestChoices } from "./vote/suggest.ts";

const PUBLIC = "Why. It is public, and stays so for good";
const MAX_QUOTED = 300;
const MAX_CUSTOM_ID = 100;

function eligibilityLine({ dao }: Proposal, eligibility: Eligibility): string {
  const { account, power, objection } = eligibility;
  const earlier = !eligibility.voted && eligibility.replaces !== undefined && replacing(eligibility.replaces);
  const words =
    objection ?? paragraph(power === null ? "Can vote." : `Votes with ${formatPower(dao, power)}.`, earlier);
  return `${addressMarkup(dao.chainId, account)}: ${unlinked(words, 400)}`;
}

const allBlocked = (eligibilities: Eligibility[]) =>
  eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);

/** For an open vote that cannot be cast through Gavel, the way to where it can. */
function elsewhere(proposal: Proposal): Reply | null {
  const { ballot, listing, status } = proposal;
  const why = whyNoChoice(ballot);
  if (!why || !listing || listing.flagged || !awaitsVotes(status)) return null;
  const button = {
    type: ComponentType.Button,
    style: ButtonStyle.Link,
    label: "Vote on Snapshot",
    url: listing.url,
  } as const;
  return { content: `**${nameMarkup(proposal)}**\n${why}`, components: buttonRow(button) };
}

async function offerBallot(interaction: BaseInteraction<InServer>, bot: Bot, stored: Proposal): Promise<Reply> {
  if (stored.ballot.poll) return openBallot(interaction, bot, stored);
  const { proposal, link, eligibilities } = await bot.links.forBallot(stored, memberOf(interaction));
  const blocked = allBlocked(eligibilities);
  const lines = [
    `Vote on **${nameMarkup(proposal)}**`,
    ...eligibilities.map((eligibility) => eligibilityLine(proposal, eligibility)),
    blocked ? "You can still vote with another wallet." : "Fill in your ballot, then confirm it with your wallet.",
  ];
  return offeringReminders(
    bot,
    memberOf(interaction),
    linkReply(lines, blocked ? "Use another wallet" : "Open your ballot", link),
  );
}

async function offer(
  interaction: BaseInteraction<InServer>,
  bot: Bot,
  stored: Proposal,
  typed: Intended,
): Promise<Reply> {
  const { choice } = typed;
  const reason = typed.reason.trim();
  if (stored.ballot.poll && reason)
    throw new Refusal("A ballot in a poll has no reason. Vote again without one, and write in its thread.");
  if (stored.ballot.poll) return castInPoll(interaction, bot, stored, choice);
  const { proposal, link, eligibilities } = await bot.links.forVote(stored, memberOf(interaction), { choice, reason });
  const { ballot } = proposal;
  const blocked = allBlocked(eligibilities);
  const custom_id = `vote:${proposal.key}:${choice.replaceAll(":", "=")}:reason`;
  const offersReason = !reason && ballot.takesReason && custom_id.length <= MAX_CUSTOM_ID;
  const lines = [
    `Vote **${choiceMarkup(ballot, choiceWords(ballot, choice) ?? "")}** on **${nameMarkup(proposal)}**`,
    ...eligibilities.map((eligibility) => eligibilityLine(proposal, eligibility)),
    blocked ? "You can still vote with another wallet." : "Your vote counts once you confirm it with your wallet.",
    ...(offersReason && !ballot.changeable ? ["It cannot be changed afterwards, so add any reason first."] : []),
    ...(ballot.changeable && !blocked ? ["It is free, and you can change it until voting closes."] : []),
    ...(reason ? [`> ${unlinked(reason, MAX_QUOTED)}`] : []),
  ];
  const reply = linkReply(lines, blocked ? "Use another wallet" : "Confirm your vote", link);
  if (offersReason) reply.components?.[0]?.components.push(actionButton("Add a reason", custom_id));
  return offeringReminders(bot, memberOf(interaction), reply);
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
    .setDescription("Vote on a proposal or in a poll")
    .addStringOption(proposalOption)
    .addStringOption((option) =>
      option
        .setName("choice")
        .setDescription("An option or its number. To approve or rank several: 3, 1, 2. To weigh them: 1:2, 3:1")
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
    const away = elsewhere(proposal);
    if (away) return away;
    const choice = readChoice(proposal.ballot, options.getString("choice", true));
    return offer(interaction, bot, proposal, { choice, reason: options.getString("reason") ?? "" });
  },

  async press(interaction, bot, [key = "", choice]) {
    const proposal = await bot.browse.byKey(key);
    return (
      elsewhere(proposal) ??
      (!choice ? offerBallot(interaction, bot, proposal) : offer(interaction, bot, proposal, { choice, reason: "" }))
    );
  },

  async pick(interaction, bot, [key = ""]) {
    const proposal = await bot.browse.byKey(key);
    return offer(interaction, bot, proposal, { choice: approving(proposal.ballot, interaction.values), reason: "" });
  },

  form: async (_interaction, _bot, [key = "", choice = "", verb]) =>
    verb === "reason" ? reasonForm(key, choice) : null,

  async submit(interaction, bot, [key = "", choice = ""]) {
    const reason = interaction.fields.getTextInputValue("reason");
    try {
      return await offer(interaction, bot, await bot.browse.byKey(key), {
        choice: choice.replaceAll("=", ":"),
        reason,
      });
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal || !reason) throw error;
      return textReply([unlinked(refusal.message, 400), `Your reason, to copy: ${defuse(reason, 1500)}`]);
    }
  },
};
