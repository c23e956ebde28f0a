import {
  type BaseInteraction,
  type ChatInputCommandInteraction,
  ComponentType,
  SlashCommandSubcommandBuilder,
  TextInputStyle,
} from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { nameMarkup, timeMarkup } from "../../bot/feed/markup.ts";
import type { Author } from "../../bot/polls/polls.ts";
import { asRefusal } from "../../bot/runtime/explain-error.ts";
import { POLL_LIMITS, POLL_TYPES } from "../../governance/polls/terms.ts";
import { weightWords } from "../../governance/polls/words.ts";
import { BALLOT_NAMES } from "../../governance/proposals/draft.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { defuse, unlinked } from "../../governance/text/defuse.ts";
import { type Form, type InServer, memberOf, type Reply } from "../shared/command.ts";
import { isManager } from "../shared/moderators.ts";
import { daoOption } from "../shared/options.ts";
import { buttonRow, textReply } from "../shared/replies.ts";
import { pollButton } from "./ballot.ts";

export const authorOf = (interaction: BaseInteraction<InServer>): Author => ({
  ...memberOf(interaction),
  isModerator: isManager(interaction),
});

export const createData = new SlashCommandSubcommandBuilder()
  .setName("create")
  .setDescription("Open a free poll or an election in this channel")
  .addStringOption((option) =>
    option.setName("question").setDescription("What to ask").setRequired(true).setMaxLength(POLL_LIMITS.question),
  )
  .addStringOption((option) =>
    option
      .setName("choices")
      .setDescription(`Up to ${POLL_LIMITS.options}, with semicolons between them: Oak; Ash; Elm`)
      .setRequired(true)
      .setMaxLength(3000),
  )
  .addStringOption((option) =>
    option
      .setName("type")
      .setDescription("How it is voted on. Leave out for one choice each, or for approval in an election")
      .addChoices(POLL_TYPES.map((value) => ({ name: BALLOT_NAMES[value], value }))),
  )
  .addStringOption((option) =>
    option
      .setName("weight")
      .setDescription("What a vote weighs. Leave out for the DAO's voting power")
      .addChoices(
        { name: "The DAO's voting power", value: "power" },
        { name: "Holdings of a token or NFT", value: "token" },
        { name: "One vote for each member", value: "member" },
      ),
  )
  .addStringOption((option) =>
    option
      .setName("token")
      .setDescription("The address of the token or NFT to weigh by. For an ERC-1155, put its id after it")
      .setMaxLength(300),
  )
  .addIntegerOption((option) =>
    option
      .setName("seats")
      .setDescription("For an election: how many options are elected")
      .setMinValue(1)
      .setMaxValue(POLL_LIMITS.options - 1),
  )
  .addStringOption((option) =>
    option.setName("duration").setDescription("Such as 36 hours. Leave out for 3 days").setMaxLength(80),
  )
  .addStringOption((option) =>
    option.setName("quorum").setDescription("The least weight that has to vote, such as 5000 or 10%").setMaxLength(120),
  )
  .addBooleanOption((option) => option.setName("secret").setDescription("Hide the tally from everyone until the close"))
  .addBooleanOption((option) =>
    option.setName("signed").setDescription("Have each ballot signed by a wallet, so that anyone can recount"),
  )
  .addRoleOption((option) => option.setName("role").setDescription("Only members with this role can vote"))
  .addStringOption(daoOption);

export function openedReply(proposal: Proposal, hasText: boolean): Reply {
  const lines = [
    `**${nameMarkup(proposal)}** is open until ${timeMarkup(proposal.status.closesAt)}.`,
    unlinked(weightWords(proposal), 400),
    hasText
      ? "Its text is saved. You can change it until the first vote."
      : "You can add a longer text until the first vote.",
  ];
  return {
    ...textReply(lines),
    components: buttonRow(pollButton(proposal, hasText ? "Edit the text" : "Add a text", "text")),
  };
}

export async function create(interaction: ChatInputCommandInteraction<InServer>, { polls }: Bot): Promise<Reply> {
  const { options, channel, member } = interaction;
  if (!channel) throw new Refusal("Gavel cannot see this channel. Open the poll in another.");
  const text = (name: string) => options.getString(name)?.trim() || null;
  const typed = {
    ...{ question: text("question") ?? "", choices: text("choices") ?? "", type: text("type"), weight: text("weight") },
    ...{ token: text("token"), duration: text("duration"), quorum: text("quorum"), dao: text("dao") },
    ...{ secret: options.getBoolean("secret") ?? false, signed: options.getBoolean("signed") ?? false },
    seats: options.getInteger("seats"),
    roleId: options.getRole("role")?.id ?? null,
  };
  try {
    return openedReply(await polls.create(authorOf(interaction), member, channel, typed), false);
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    return textReply([
      unlinked(refusal.message, 500),
      `-# No poll was opened. To copy: ${defuse(typed.question, 300)} · ${defuse(typed.choices, 1100)}`,
    ]);
  }
}

export function textForm({ key }: Proposal, value: string): Form {
  const input = { custom_id: "text", style: TextInputStyle.Paragraph, max_length: POLL_LIMITS.text, required: false };
  return {
    custom_id: `poll:text:${key}`,
    title: "The poll's text",
    components: [
      {
        type: ComponentType.Label,
        label: "Text",
        description: "What voters should know. It cannot change after the first vote",
        component: { type: ComponentType.TextInput, ...input, ...(value && { value }) },
      },
    ],
  };
}
