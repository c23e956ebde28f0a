import type { View } from "../chat-server/view.ts";
import type { CommandOption } from "../discord/schemas/command.ts";
import type { Select } from "../discord/schemas/components.ts";

/** Discord's numbers for the kinds of option. Importing its enums would bring discord.js into the browser. */
export const OPTION = { boolean: 5, user: 6, channel: 7, role: 8, mentionable: 9, attachment: 11 };
const SELECT = { user: 5, role: 6, mentionable: 7, channel: 8 };

interface Pickable {
  value: string;
  label: string;
  default?: boolean | undefined;
}

function entities(view: View, kinds: typeof SELECT, type: number): Pickable[] | undefined {
  const channels = view.channels.filter(({ kind }) => kind === "channel" || kind === "forum");
  const lists = {
    [kinds.user]: view.members,
    [kinds.role]: view.roles,
    [kinds.mentionable]: [...view.members, ...view.roles],
    [kinds.channel]: channels.map(({ id, name }) => ({ id, name: `#${name}` })),
  };
  return lists[type]?.map(({ id, name }) => ({ value: id, label: name }));
}

/** What a select menu offers. */
export function pickableIn(select: Select, view: View): Pickable[] {
  return "options" in select ? select.options : (entities(view, SELECT, select.type) ?? []);
}

/** What a command's option offers, if it is not typed freely. */
export function pickableFor({ type, choices }: CommandOption, view: View): Pickable[] | undefined {
  if (choices?.length) return choices.map(({ name, value }) => ({ value: String(value), label: name }));
  if (type === OPTION.boolean) return ["true", "false"].map((value) => ({ value, label: value }));
  return entities(view, OPTION, type);
}
