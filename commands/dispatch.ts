import {
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  MessageFlags,
} from "discord.js";
import type { Logger } from "pino";
import type { Bot } from "../bot/bot.ts";
import { asRefusal } from "../bot/explain-error.ts";
import { MAX_CONTENT } from "../bot/feed/markup.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse } from "../governance/text/defuse.ts";
import { COMMANDS } from "./commands.ts";
import { type Command, type InServer, OUTDATED, type Reply } from "./shared/command.ts";
import { requireModerator } from "./shared/moderators.ts";

type Request = ChatInputCommandInteraction | ButtonInteraction;

const OUR_FAULT =
  "Gavel met an error of its own and logged it. Nothing was signed or sent. Try again, or tell whoever runs it.";

const byName = new Map(COMMANDS.map((command) => [command.data.name, command]));

function nameOf(interaction: Request): string {
  return interaction.isButton() ? (interaction.customId.split(":")[0] ?? "") : interaction.commandName;
}

async function handle(interaction: Request, command: Command | undefined, bot: Bot): Promise<Reply> {
  if (!interaction.inCachedGuild()) throw new Refusal("This works only in a server that Gavel has been added to.");
  if (!command) throw new Refusal(OUTDATED);
  if (command.forModerators) await requireModerator(interaction);
  if (!interaction.isButton()) return command.run(interaction, bot);
  if (!command.press) throw new Refusal(OUTDATED);
  return command.press(interaction, bot, interaction.customId.split(":").slice(1));
}

async function answer(interaction: Request, bot: Bot, log: Logger): Promise<void> {
  // Discord allows three seconds, and a free RPC can take longer than that.
  if (interaction.isButton() && interaction.message.flags.has(MessageFlags.Ephemeral)) await interaction.deferUpdate();
  else await interaction.deferReply({ flags: MessageFlags.Ephemeral });

  const name = nameOf(interaction);
  const reply = await handle(interaction, byName.get(name), bot).catch((error: unknown): Reply => {
    const refusal = asRefusal(error);
    if (!refusal) log.error({ err: error, command: name }, "A command failed");
    return { content: refusal ? defuse(refusal.message, MAX_CONTENT) : OUR_FAULT };
  });
  await interaction.editReply({ content: "", embeds: [], components: [], ...reply });
}

async function suggest(interaction: AutocompleteInteraction<InServer>, bot: Bot): Promise<void> {
  const suggester = byName.get(interaction.commandName)?.suggest?.[interaction.options.getFocused(true).name];
  await interaction.respond((await suggester?.(interaction, bot))?.slice(0, 25) ?? []);
}

/** Answers one interaction. It never throws. */
export async function dispatch(interaction: Interaction, bot: Bot, log: Logger): Promise<void> {
  try {
    if (interaction.isChatInputCommand() || interaction.isButton()) await answer(interaction, bot, log);
    else if (interaction.isAutocomplete() && interaction.inCachedGuild()) await suggest(interaction, bot);
  } catch (error) {
    log.warn({ err: error }, "Could not answer an interaction");
  }
}
