import type {
  APIActionRowComponent,
  APIComponentInMessageActionRow,
  APIEmbed,
  ApplicationCommandOptionChoiceData,
  AttachmentPayload,
  AutocompleteInteraction,
  BaseInteraction,
  ButtonInteraction,
  ChatInputCommandInteraction,
  SharedSlashCommand,
} from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import type { Member } from "../../governance/dao.ts";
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

/** A slash command with its buttons. The dispatcher acknowledges, checks permission and words errors. */
export interface Command {
  data: SharedSlashCommand;
  /** For members with Manage Server, unless a server says otherwise under Settings > Integrations. */
  forModerators?: boolean;
  run(interaction: ChatInputCommandInteraction<InServer>, bot: Bot): Promise<Reply>;
  /** Autocomplete, by option name. */
  suggest?: Record<string, Suggest>;
  /** Handles buttons whose custom id is `name:argument:…`. On one of Gavel's private replies, it replaces that reply. */
  press?(interaction: ButtonInteraction<InServer>, bot: Bot, args: string[]): Promise<Reply>;
}

export function memberOf({ guild, user, member }: BaseInteraction<InServer>): Member {
  // A nickname is anyone's to choose, so the unique username is shown with it.
  const name = member.displayName === user.username ? user.username : `${member.displayName} (@${user.username})`;
  return { guildId: guild.id, userId: user.id, name, serverName: guild.name };
}

export const OUTDATED = "That is from another version of Gavel. Use /help to see what it can do now.";

/** A command's `run`, from one for each of its subcommands. */
export function subcommands(runs: Record<string, Command["run"]>): Command["run"] {
  return (interaction, bot) => {
    const run = runs[interaction.options.getSubcommand()];
    if (!run) throw new Refusal(OUTDATED);
    return run(interaction, bot);
  };
}
