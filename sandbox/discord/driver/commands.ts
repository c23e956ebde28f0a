import { PermissionFlagsBits as Can, InteractionContextType, ApplicationCommandOptionType as Type } from "discord.js";
import { Refusal } from "../../../governance/refusal.ts";
import { can } from "../permissions.ts";
import { type CommandOption, isBranch } from "../schemas/command.ts";
import { lengthOf } from "../schemas/form.ts";
import type { ChannelRecord, RegisteredCommand, UserRecord, World } from "../world.ts";
import { createResolver, type Resolver, type Value } from "./resolved.ts";

/** One line of the slash menu. A subcommand has its full name, such as `dao add`. */
export interface MenuEntry {
  name: string;
  description: string;
  options: CommandOption[];
}

/** Values by option name. An option with choices takes a choice's value or its name. */
export type OptionValues = Record<string, Value | undefined>;

type Leaf = MenuEntry & { root: RegisteredCommand; branches: CommandOption[] };

function leavesOf(root: RegisteredCommand, branches: CommandOption[] = []): Leaf[] {
  const { description, options = [] } = branches.at(-1) ?? root;
  if (options.some(isBranch)) return options.flatMap((branch) => leavesOf(root, [...branches, branch]));
  return [{ name: [root, ...branches].map(({ name }) => name).join(" "), description, options, root, branches }];
}

const registered = (world: World, { guild }: ChannelRecord) =>
  [...(guild?.commands ?? []), ...world.commands].flatMap((root) => leavesOf(root));

function mayUse(
  { name, contexts, default_member_permissions }: RegisteredCommand,
  channel: ChannelRecord,
  user: UserRecord,
) {
  const context = channel.guild ? InteractionContextType.Guild : InteractionContextType.BotDM;
  if (contexts && !contexts.includes(context)) return false;
  if (!channel.guild) return true;
  const roleId = channel.guild.commandRoles.get(name);
  if (roleId) return channel.guild.members.get(user.id)?.roles.has(roleId) ?? false;
  const needed = default_member_permissions === "0" ? Can.Administrator : BigInt(default_member_permissions ?? 0);
  return can(channel, user.id, needed | Can.UseApplicationCommands);
}

/** The commands that Discord's client would offer a user in a channel. */
export function menuOf(world: World, channel: ChannelRecord, user: UserRecord): MenuEntry[] {
  return registered(world, channel)
    .filter(({ root }) => mayUse(root, channel, user))
    .map(({ name, description, options }) => ({ name, description, options }));
}

/** Checks a command as Discord's client would, and returns the interaction's data. `focused` makes it an autocomplete. */
export function commandData(
  world: World,
  { channel, user }: { channel: ChannelRecord; user: UserRecord },
  { name, values, focused }: { name: string; values: OptionValues; focused?: string },
): object {
  const leaf = registered(world, channel).find((it) => it.name === name);
  if (!leaf) throw new Refusal(`The bot has registered no command /${name}.`);
  if (!mayUse(leaf.root, channel, user)) throw new Refusal(`${user.name} may not use /${name} here.`);
  if (channel.thread?.archived) throw new Refusal("Commands cannot be used in an archived thread.");
  const stray = Object.keys(values).find((key) => !leaf.options.some((it) => it.name === key));
  if (stray) throw new Refusal(`/${name} has no option "${stray}".`);
  if (focused && !leaf.options.some((it) => it.name === focused && it.autocomplete)) {
    throw new Refusal(`/${name} has no autocomplete for "${focused}".`);
  }

  const resolver = createResolver(world, channel, user);
  const given = leaf.options.flatMap((option): object[] => {
    const value = values[option.name];
    const head = { name: option.name, type: option.type };
    if (option.name === focused) return [{ ...head, value: String(value ?? ""), focused: true }];
    if (value !== undefined && value !== "") return [{ ...head, value: read(option, value, resolver) }];
    if (option.required && !focused) throw new Refusal(`/${name} needs the option "${option.name}".`);
    return [];
  });
  const options = leaf.branches.reduceRight((inner, { name, type }) => [{ name, type, options: inner }], given);
  return { id: leaf.root.id, name: leaf.root.name, type: leaf.root.type, options, resolved: resolver.data() };
}

function read(option: CommandOption, value: Value, resolver: Resolver): string | number | boolean {
  if (option.choices?.length) {
    const choice = option.choices.find((it) => String(it.value) === String(value) || it.name === value);
    return choice?.value ?? misfit(option, `one of ${option.choices.map((it) => it.value).join(", ")}`);
  }
  switch (option.type) {
    case Type.Channel:
      return resolver.channel(value, option.channel_types);
    case Type.Role:
      return resolver.role(value);
    case Type.User:
      return resolver.user(value);
    case Type.Mentionable:
      return resolver.mentionable(value);
    case Type.Attachment:
      return resolver.attachment(value);
    case Type.Boolean:
      return /^(true|false)$/.test(String(value)) ? String(value) === "true" : misfit(option, "true or false");
    case Type.Integer:
    case Type.Number:
      return readNumber(option, value);
    default:
      return readText(option, value);
  }
}

function readNumber(option: CommandOption, value: Value): number {
  const { min_value = Number.MIN_SAFE_INTEGER, max_value = Number.MAX_SAFE_INTEGER } = option;
  const number = Number(String(value));
  if (option.type === Type.Integer && !Number.isInteger(number)) misfit(option, "a whole number");
  return number >= min_value && number <= max_value
    ? number
    : misfit(option, `a number from ${min_value} to ${max_value}`);
}

function readText(option: CommandOption, value: Value): string {
  const { min_length = 1, max_length = 6000 } = option;
  if (typeof value === "object") misfit(option, "text");
  const text = String(value).trim();
  const length = lengthOf(text);
  return length >= min_length && length <= max_length
    ? text
    : misfit(option, `${min_length} to ${max_length} characters`);
}

function misfit({ name }: CommandOption, expected: string): never {
  throw new Refusal(`The option "${name}" takes ${expected}.`);
}
