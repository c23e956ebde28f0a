import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOption,
  ApplicationCommandOptionType,
} from "discord.js";
import { COMMANDS } from "../../commands/commands.ts";
import { code, table } from "./markdown.ts";

type Option = APIApplicationCommandBasicOption;
type Definition = { name: string; description: string; options?: APIApplicationCommandOption[] };
type Form = { words: string; description: string; options: Option[] };

/** An option that this many commands have alike is described once. */
const SHARED_FROM = 4;

const isBranch = ({ type }: APIApplicationCommandOption) =>
  type === ApplicationCommandOptionType.Subcommand || type === ApplicationCommandOptionType.SubcommandGroup;

/** A command as it is typed, or each of its subcommands. */
function formsOf({ name, description, options = [] }: Definition, before = "/"): Form[] {
  if (!options.some(isBranch)) return [{ words: before + name, description, options: options as Option[] }];
  return options.flatMap((branch) => formsOf(branch, `${before}${name} `));
}

function explain(option: Option): string {
  const choices = "choices" in option ? option.choices?.map(({ name }) => `*${name}*`).join("; ") : undefined;
  return `${option.description}.${choices ? ` One of: ${choices}.` : ""}`;
}

const keyOf = (option: Option) => `${option.name} ${explain(option)}`;

/** The blocks that describe every slash command and option. */
export function slashCommands(): string[] {
  const commands = COMMANDS.map(({ data, forModerators = false }) => ({
    forModerators,
    forms: formsOf(data.toJSON()),
  }));
  const everyOption = commands.flatMap(({ forms }) => forms.flatMap(({ options }) => options));
  const shared = new Map([...Map.groupBy(everyOption, keyOf)].filter(([, uses]) => uses.length >= SHARED_FROM));

  function entryOf({ words, description, options }: Form): string {
    const usage = [words, ...options.map(({ name, required }) => (required ? name : `[${name}]`))].join(" ");
    const own = options.filter((option) => !shared.has(keyOf(option)));
    const lines = own.map((option) => `  - ${code(option.name)}: ${explain(option)}`);
    return [`- **${code(usage)}** ${description}.`, ...lines].join("\n");
  }
  const section = (moderators: boolean) =>
    commands
      .filter(({ forModerators }) => forModerators === moderators)
      .flatMap(({ forms }) => forms.map(entryOf))
      .join("\n");

  return [
    "Only you see a command's reply. Options in brackets can be left out. Many commands share these:",
    table(
      ["Option", "Meaning"],
      [...shared.values()].flatMap((uses) =>
        uses.slice(0, 1).map(({ name, description }) => [code(name), description]),
      ),
    ),
    "## For everyone",
    section(false),
    "## For moderators",
    "These need Manage Server, unless the server opens them to others under **Server Settings > Integrations**.",
    section(true),
  ];
}
