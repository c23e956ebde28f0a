import { ApplicationCommandType, ApplicationCommandOptionType as OptionType } from "discord.js";
import { z } from "zod";
import { allDifferent, lengthOf, optional, rule, text } from "./form.ts";

const name = z
  .string()
  .refine(
    (value) => /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u.test(value) && value === value.toLowerCase(),
    rule("APPLICATION_COMMAND_INVALID_NAME", "Command name is invalid"),
  );

const UNIQUE_NAMES = rule("APPLICATION_COMMANDS_DUPLICATE_NAME", "Names must be unique");
const namesDiffer = (all: { name: string }[]) => allDifferent(all.map((it) => it.name));

/** An option's fixed choices, or the answer to an autocomplete. */
export const choices = z.array(z.object({ name: text(100, 1), value: z.union([text(100), z.number()]) })).max(25);

export type Choice = z.output<typeof choices>[number];

const optionFields = z.object({
  type: z.enum(OptionType),
  name,
  description: text(100, 1),
  required: optional(z.boolean()),
  autocomplete: optional(z.boolean()),
  choices: optional(choices),
  channel_types: optional(z.array(z.int())),
  min_value: optional(z.number()),
  max_value: optional(z.number()),
  min_length: optional(z.int().min(0).max(6000)),
  max_length: optional(z.int().min(1).max(6000)),
});

export interface CommandOption extends z.output<typeof optionFields> {
  options?: CommandOption[];
}

/** Whether an option is a subcommand or a group of them, and so takes no value. */
export const isBranch = ({ type }: CommandOption) =>
  type === OptionType.Subcommand || type === OptionType.SubcommandGroup;

function nestsRightly({ type, options = [] }: CommandOption): boolean {
  if (type === OptionType.SubcommandGroup) return options.every((it) => it.type === OptionType.Subcommand);
  return type === OptionType.Subcommand ? !options.some(isBranch) : options.length === 0;
}

const option: z.ZodType<CommandOption> = optionFields
  .extend({ options: z.lazy(() => optional(options)) })
  .refine(nestsRightly, rule("APPLICATION_COMMAND_OPTIONS_TYPE_INVALID", "Options are nested wrongly"))
  .refine(
    (it) => !(it.autocomplete && it.choices?.length),
    rule("APPLICATION_COMMAND_OPTION_INVALID", "Choices cannot be configured when autocomplete is enabled"),
  );

const options: z.ZodType<CommandOption[]> = z
  .array(option)
  .max(25)
  .refine(namesDiffer, UNIQUE_NAMES)
  .refine(
    (all) => all.every(isBranch) || !all.some(isBranch),
    rule("APPLICATION_COMMAND_OPTIONS_TYPE_INVALID", "Subcommands are mutually exclusive to all other types"),
  )
  .refine(
    (all) => all.every((it, index) => !it.required || index === 0 || all[index - 1]?.required),
    rule("APPLICATION_COMMAND_OPTIONS_REQUIRED_INVALID", "Required options must be placed before non-required options"),
  );

function sizeOf(part: Pick<CommandOption, "name" | "description" | "choices" | "options">): number {
  const own = [part.name, part.description, ...(part.choices ?? []).flatMap(({ name, value }) => [name, value])];
  return (part.options ?? []).reduce((sum, it) => sum + sizeOf(it), lengthOf(own.join("")));
}

/** A slash command as the bot registers it. */
export const command = z
  .object({
    type: z.literal(ApplicationCommandType.ChatInput).default(ApplicationCommandType.ChatInput),
    name,
    description: text(100, 1),
    options: optional(options),
    default_member_permissions: z.coerce.string().regex(/^\d+$/).nullable().default(null),
    contexts: optional(z.array(z.int().min(0).max(2)).min(1)),
    integration_types: optional(z.array(z.int().min(0).max(1)).min(1)),
  })
  .refine((it) => sizeOf(it) <= 8000, rule("APPLICATION_COMMAND_TOO_LARGE", "Command exceeds maximum size (8000)"));

export const commands = z.array(command).max(100).refine(namesDiffer, UNIQUE_NAMES);

export type CommandDefinition = z.output<typeof command>;
