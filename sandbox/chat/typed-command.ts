import type { MenuEntry } from "../discord/driver/commands.ts";
import type { CommandOption } from "../discord/schemas/command.ts";
import { OPTION } from "./pickable.ts";

/** What was typed for a command's options, by their names. */
export type Prefill = Record<string, string>;

const rank = (name: string, typed: string) => (name === typed ? 0 : name.startsWith(typed) ? 1 : 2);

/** Values go by `name:value`, or else in order. What is left over belongs to the last, as a reason's words do. */
function prefillOf(options: CommandOption[], words: string[]): Prefill {
  const names = options.filter(({ type }) => type !== OPTION.attachment).map(({ name }) => name);
  const inOrder = names.filter((name) => name !== "dao" || names.length === 1);
  const prefill: Prefill = {};
  let current: string | undefined;
  for (const word of words) {
    const named = names.find((name) => word.toLowerCase().startsWith(`${name}:`));
    if (named) inOrder.length = 0;
    current = named ?? inOrder.shift() ?? current;
    if (current) prefill[current] = `${prefill[current] ?? ""} ${named ? word.slice(named.length + 1) : word}`.trim();
  }
  return prefill;
}

/** The commands that a line may mean, best first. `/vote 5 for` means one, with its options filled in. */
export function readTyped(commands: MenuEntry[], line: string): { matches: MenuEntry[]; prefill: Prefill } {
  if (!line.startsWith("/")) return { matches: [], prefill: {} };
  const words = line.slice(1).trim().split(/\s+/);
  const typed = words.join(" ").toLowerCase();
  const begun = commands.find(({ name }) => typed.startsWith(`${name} `));
  if (begun) return { matches: [begun], prefill: prefillOf(begun.options, words.slice(begun.name.split(" ").length)) };
  const matches = commands.filter(({ name }) => name.includes(typed));
  return { matches: matches.sort((a, b) => rank(a.name, typed) - rank(b.name, typed)), prefill: {} };
}
