import { type ChatInputCommandInteraction, SlashCommandBuilder, SlashCommandStringOption } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { drawInFull } from "../bot/feed/draw-in-full.ts";
import { drawWinners } from "../bot/feed/draw-tally.ts";
import { nameMarkup } from "../bot/feed/markup.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import { readChoice } from "../governance/ballots/ballot.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse, unlinked } from "../governance/text/defuse.ts";
import { ballotForm, drawBallot } from "./poll/ballot.ts";
import { authorOf, create, createData, openedReply, textForm } from "./poll/create.ts";
import { choiceOf } from "./poll/picks.ts";
import { countReply, exportReply } from "./poll/results.ts";
import { castInPoll, openBallot } from "./poll/vote.ts";
import { type Command, type InServer, OUTDATED, subcommands } from "./shared/command.ts";
import { scopeOf, suggestDaos, suggestionsOf } from "./shared/options.ts";
import { canAttach, textReply } from "./shared/replies.ts";

const pollOption = new SlashCommandStringOption()
  .setName("poll")
  .setDescription("Which one, if several are open")
  .setAutocomplete(true);

function pollOf(
  interaction: ChatInputCommandInteraction<InServer>,
  { browse, polls }: Bot,
  orLast: boolean,
): Promise<Proposal> {
  const typed = interaction.options.getString("poll")?.trim();
  return typed
    ? browse.find({ ...scopeOf(interaction), onlyPolls: true }, typed)
    : polls.theOpenOne(interaction.member, orLast);
}

export const poll: Command = {
  forModerators: true,
  buttonsForAll: true,

  data: new SlashCommandBuilder()
    .setName("poll")
    .setDescription("Free polls and elections, weighed by tokens")
    .addSubcommand(createData)
    .addSubcommand((command) =>
      command.setName("close").setDescription("End a poll now, and post its result").addStringOption(pollOption),
    )
    .addSubcommand((command) =>
      command.setName("export").setDescription("Get a poll's ballots as a file").addStringOption(pollOption),
    ),

  suggest: {
    dao: suggestDaos,
    async poll(interaction, { browse }) {
      const { options } = interaction;
      const preferred = options.getSubcommand() === "close" ? (["active"] as const) : undefined;
      return suggestionsOf(
        await browse.suggest({ ...scopeOf(interaction), onlyPolls: true }, options.getFocused(), preferred),
      );
    },
  },

  run: subcommands({
    create,
    async close(interaction, bot) {
      const closed = await bot.polls.close(await pollOf(interaction, bot, false), authorOf(interaction));
      return textReply([`**${nameMarkup(closed)}** is closed.`, drawWinners(closed)]);
    },
    export: async (interaction, bot) => exportReply(interaction, bot, await pollOf(interaction, bot, true)),
  }),

  async form(interaction, { browse, polls }, [verb, key = ""]) {
    if (verb !== "text" && verb !== "type") return null;
    const proposal = await browse.byKey(key);
    return verb === "type"
      ? ballotForm(proposal)
      : textForm(proposal, await polls.textOf(proposal, authorOf(interaction)));
  },

  async press(interaction, bot, [verb, key = "", picks = ""]) {
    const proposal = await bot.browse.byKey(key);
    switch (verb) {
      case "mark":
        return picks ? drawBallot(proposal, picks) : openBallot(interaction, bot, proposal);
      case "cast":
        return castInPoll(interaction, bot, proposal, choiceOf(proposal.ballot, picks));
      case "read":
        return drawInFull(
          proposal,
          null,
          canAttach(interaction),
          await bot.browse.stagesOf(proposal, interaction.guildId),
        );
      case "rounds":
        return countReply(interaction, proposal);
      case "export":
        return exportReply(interaction, bot, proposal);
      default:
        throw new Refusal(OUTDATED);
    }
  },

  pick: async ({ values }, { browse }, [, key = "", picks = ""]) =>
    drawBallot(await browse.byKey(key), picks + values.join("")),

  async submit(interaction, bot, [verb, key = ""]) {
    const proposal = await bot.browse.byKey(key);
    const typed = interaction.fields.getTextInputValue(verb === "text" ? "text" : "choice");
    try {
      if (verb !== "text") return await castInPoll(interaction, bot, proposal, readChoice(proposal.ballot, typed));
      await bot.polls.setText(proposal, authorOf(interaction), typed);
      return openedReply(proposal, typed.trim() !== "");
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal) throw error;
      const why = unlinked(refusal.message, 700);
      if (verb !== "text") return drawBallot(proposal, "", [`❌ ${why}`, `You typed: ${defuse(typed, 600)}`]);
      return {
        content: `${why} Your text is below, to copy.`,
        embeds: [{ description: typed.replaceAll("](", "] (").slice(0, 4096) || "It was empty." }],
      };
    }
  },
};
