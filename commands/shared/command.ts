import type {
  APIActionRowComponent,
  APIComponentInMessageActionRow,
  APIEmbed,
  APIModalInteractionResponseCallbackData,
  ApplicationCommandOptionChoiceData,
  AttachmentPayload,
  AutocompleteInteraction,
  BaseInteraction,
  ButtonInteraction,
  ChatInputCommandInteraction,
  ModalSubmitInteraction,
  SharedSlashCommand,
  StringSelectMenuInteraction,
} from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import type { Member } from "../../governance/daos/dao.ts";
import { Refusal } from "../../governance/refusal.ts";

/** An interaction from a server that Gavel is in. */
export type InServer = "cached";

/** A reply, which only the member who asked can see. */
export interface Reply {
  content?: string;
  embeds?: APIEmbed[];
  components?: APIActionRowComponent<APIComponentInMessageActionRow>[];
  files?: AttachmentPayload[];
}

export type Suggest = (
  interaction: AutocompleteInteraction<InServer>,
  bot: Bot,
) => Promise<ApplicationCommandOptionChoiceData<string>[]>;

export type Form = APIModalInteractionResponseCallbackData;

type Run = (interaction: ChatInputCommandInteraction<InServer>, bot: Bot) => Promise<Reply>;

/** A slash command with its buttons and forms. The dispatcher acknowledges, checks permission and words errors. */
export interface Command {
  data: SharedSlashCommand;
  /** For members with Manage Server, unless a server says otherwise under Settings > Integrations. */
  forModerators?: boolean;
  /** Its buttons are for everyone all the same, and check for themselves where that matters. */
  buttonsForAll?: boolean;
  /** Absent where the command opens a form instead. */
  run?: Run;
  /** Autocomplete, by option name. */
  suggest?: Record<string, Suggest>;
  /** Handles buttons whose custom id is `name:argument:…`. On one of Gavel's private replies, it replaces that reply. */
  press?(interaction: ButtonInteraction<InServer>, bot: Bot, args: string[]): Promise<Reply>;
  /** Whether a button's answer stands beside the private reply that has it, which still holds a link. */
  answersBeside?(args: string[]): boolean;
  /** The same for menus. */
  pick?(interaction: StringSelectMenuInteraction<InServer>, bot: Bot, args: string[]): Promise<Reply>;
  /**
   * The form that the command or one of its buttons opens, if any. Discord takes a form only as the first answer, within
   * three seconds, so this must not ask the chain anything.
   */
  form?(
    interaction: ChatInputCommandInteraction<InServer> | ButtonInteraction<InServer>,
    bot: Bot,
    args: string[],
  ): Promise<Form | null>;
  /** Handles a form whose custom id is `name:argument:…`. If a private reply's button opened it, it replaces that reply. */
  submit?(interaction: ModalSubmitInteraction<InServer>, bot: Bot, args: string[]): Promise<Reply>;
}

export function memberOf({ guild, user, member }: BaseInteraction<InServer>): Member {
  // A nickname is anyone's to choose, so the unique username is shown with it.
  const name = member.displayName === user.username ? user.username : `${member.displayName} (@${user.username})`;
  return { guildId: guild.id, userId: user.id, name, serverName: guild.name };
}

export const OUTDATED = "That is from another version of Gavel. Use /help to see what it can do now.";

/** A command's `run`, from one for each of its subcommands. */
export function subcommands(runs: Record<string, Run>): Run {
  return (interaction, bot) => {
    const run = runs[interaction.options.getSubcommand()];
    if (!run) throw new Refusal(OUTDATED);
    return run(interaction, bot);
  };
}
