import {
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  MessageFlags,
  type ModalSubmitInteraction,
  type StringSelectMenuInteraction,
} from "discord.js";
import type { Logger } from "pino";
import type { Bot } from "../bot/bot.ts";
import { fitLines, MAX_CONTENT } from "../bot/feed/markup.ts";
import { isRefusedAs, LINK_REFUSED, splitRefusedLinks } from "../bot/runtime/discord/failure.ts";
import { asRefusal } from "../bot/runtime/explain-error.ts";
import { Refusal } from "../governance/refusal.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { COMMANDS } from "./commands.ts";
import { type Form, type InServer, OUTDATED, type Reply } from "./shared/command.ts";
import { requireModerator } from "./shared/moderators.ts";

type Request = ChatInputCommandInteraction | ButtonInteraction | StringSelectMenuInteraction | ModalSubmitInteraction;

const OUR_FAULT =
  "Gavel met an error of its own and logged it. Nothing was signed or sent. Try again, or tell whoever runs it.";

const NOT_SHOWN =
  "Discord would not take Gavel's reply, though the command may have worked. If this goes on, tell whoever runs Gavel.";
const BLANK = { content: "", embeds: [], components: [] };

const byName = new Map(COMMANDS.map((command) => [command.data.name, command]));

/** The command's name, then the arguments in a button's or a form's custom id. */
function routeOf(interaction: Request): string[] {
  return interaction.isChatInputCommand() ? [interaction.commandName] : interaction.customId.split(":");
}

async function formFor(interaction: Request, bot: Bot): Promise<Form | null> {
  const [name = "", ...args] = routeOf(interaction);
  const command = byName.get(name);
  if (!command?.form || interaction.isModalSubmit() || interaction.isStringSelectMenu() || !interaction.inCachedGuild())
    return null;
  return command.form(interaction, bot, args);
}

async function handle(interaction: Request, bot: Bot): Promise<Reply> {
  if (!interaction.inCachedGuild()) throw new Refusal("This works only in a server that Gavel has been added to.");
  const [name = "", ...args] = routeOf(interaction);
  const command = byName.get(name);
  if (command?.forModerators && (interaction.isChatInputCommand() || !command.buttonsForAll))
    await requireModerator(interaction);
  if (interaction.isChatInputCommand() && command?.run) return command.run(interaction, bot);
  if (interaction.isButton() && command?.press) return command.press(interaction, bot, args);
  if (interaction.isStringSelectMenu() && command?.pick) return command.pick(interaction, bot, args);
  if (interaction.isModalSubmit() && command?.submit) return command.submit(interaction, bot, args);
  throw new Refusal(OUTDATED);
}

/** Whether this button leaves the reply that it is on as it is. */
function answersBeside(customId: string): boolean {
  const [name = "", ...args] = customId.split(":");
  return byName.get(name)?.answersBeside?.(args) ?? false;
}

/** Discord allows three seconds, and a free RPC can take longer than that. */
function acknowledge(interaction: Request): Promise<unknown> {
  const isOnPrivate = !interaction.isChatInputCommand() && interaction.message?.flags.has(MessageFlags.Ephemeral);
  const replaces = isOnPrivate && !(interaction.isButton() && answersBeside(interaction.customId));
  return replaces ? interaction.deferUpdate() : interaction.deferReply({ flags: MessageFlags.Ephemeral });
}

/** The flag that stops a link unfurling hides Gavel's embeds too, and a button may put one in this reply's place. */
function isFinalText({ embeds = [], components = [] }: Reply): boolean {
  return (
    embeds.length === 0 &&
    !components.some((row) => row.components.some((one) => "custom_id" in one && !answersBeside(one.custom_id)))
  );
}

/** A link that Discord refuses on a button is still of use as text. */
async function show(interaction: Request, reply: Reply, log: Logger): Promise<void> {
  const edit = (shown: Reply) =>
    interaction.editReply({ ...BLANK, ...shown, ...(isFinalText(shown) && { flags: MessageFlags.SuppressEmbeds }) });
  try {
    await edit(reply);
  } catch (error) {
    const { kept, refused } = splitRefusedLinks(reply.components ?? [], error);
    if (refused.length === 0) throw error;
    log.warn({ err: error, command: routeOf(interaction)[0] }, LINK_REFUSED);
    const links = refused.map(({ label, url }) => `${label}: <${url}>`);
    const tail = ["Discord refused a button to this address, so open it from here.", ...links].join("\n");
    const text = fitLines(reply.content?.split("\n") ?? [], MAX_CONTENT - tail.length - 1);
    await edit({ ...reply, content: `${text}\n${tail}`, components: kept });
  }
}

async function answer(interaction: Request, bot: Bot, log: Logger): Promise<void> {
  function worded(error: unknown): Reply {
    const refusal = asRefusal(error);
    if (!refusal) log.error({ err: error, command: routeOf(interaction)[0] }, "A command failed");
    return { content: refusal ? unlinked(refusal.message, MAX_CONTENT) : OUR_FAULT };
  }

  let form: Form | null;
  try {
    form = await formFor(interaction, bot);
  } catch (error) {
    await interaction.reply({ ...worded(error), flags: [MessageFlags.Ephemeral, MessageFlags.SuppressEmbeds] });
    return;
  }
  if (form && !interaction.isModalSubmit()) {
    await interaction.showModal(form);
    return;
  }
  await acknowledge(interaction);
  const reply = await handle(interaction, bot).catch(worded);
  try {
    await show(interaction, reply, log);
  } catch (error) {
    log.warn({ err: error, command: routeOf(interaction)[0] }, "Discord did not take a reply");
    await interaction.editReply({ ...BLANK, content: NOT_SHOWN });
  }
}

async function suggest(interaction: AutocompleteInteraction<InServer>, bot: Bot): Promise<void> {
  const suggester = byName.get(interaction.commandName)?.suggest?.[interaction.options.getFocused(true).name];
  await interaction.respond((await suggester?.(interaction, bot))?.slice(0, 25) ?? []);
}

/** Answers one interaction. It never throws. */
export async function dispatch(interaction: Interaction, bot: Bot, log: Logger): Promise<void> {
  try {
    if (
      interaction.isChatInputCommand() ||
      interaction.isButton() ||
      interaction.isStringSelectMenu() ||
      interaction.isModalSubmit()
    ) {
      await answer(interaction, bot, log);
    } else if (interaction.isAutocomplete() && interaction.inCachedGuild()) await suggest(interaction, bot);
  } catch (error) {
    // Processes that share a shard all hear of an interaction, and the first to acknowledge it answers.
    if (isRefusedAs(error, "answered")) return;
    log.warn({ err: error }, "Could not answer an interaction");
  }
}
