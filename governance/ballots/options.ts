import { Refusal } from "../refusal.ts";
import { comparable, cut, oneLine } from "../text/cut.ts";
import type { Ballot, Option } from "./ballot.ts";

const MOST_NAMED = 10;

/** Ends a sentence that asks for numbers. */
export function numberedOptions({ options }: Ballot): string {
  const named = options.slice(0, MOST_NAMED).map(({ label }, at) => `${at + 1} for "${cut(oneLine(label), 40)}"`);
  return `${named.join(", ")}${options.length > MOST_NAMED ? `, and so on up to ${options.length}` : ""}`;
}

export const howToChoose = (ballot: Ballot) => `Type an option's name or number: ${numberedOptions(ballot)}.`;

/** The options that a label or a number from 1 could mean. `#2` is always the second, whatever the labels say. */
export function optionsMeant({ options }: Ballot, typed: string): Option[] {
  const text = comparable(typed);
  const [, hash, place] = /^(#?) ?(\d{1,6})$/.exec(text) ?? [];
  return options.filter(({ label }, at) => at + 1 === Number(place) || (!hash && comparable(label) === text));
}

/** The id of the one option that was typed. `unknown` opens the refusal if there is none. */
export function readOption(ballot: Ballot, typed: string, unknown: string): string {
  const [option, other] = optionsMeant(ballot, typed);
  if (!option) throw new Refusal(`${unknown} ${howToChoose(ballot)}`);
  if (!other) return option.id;
  const places = [option, other].map((one) => `#${ballot.options.indexOf(one) + 1}`);
  throw new Refusal(`That could mean more than one option. Give its place in the list: ${places.join(" or ")}.`);
}

/** The parts of a typed list. Numbers alone may have only spaces between them. */
export function itemsOf(typed: string): string[] {
  const text = typed
    .normalize("NFKC")
    .trim()
    .replace(/^\[([\d\s,]*)\]$/, "$1");
  const separator = /^[#\d\s,;>|]*$/.test(text) ? /(?<!#)[\s,;>|]+/ : /[;|]/.test(text) ? /[;|]/ : /[,>]/;
  return text.split(separator).flatMap((item) => item.trim() || []);
}

/** The ids of the options that some typed items name, each of them once. */
export function readOptions(ballot: Ballot, items: string[]): string[] {
  const ids = items.map((item) => readOption(ballot, item, `"${cut(oneLine(item), 40)}" is not one of the options.`));
  const twice = ids.findIndex((id, at) => ids.indexOf(id) < at);
  if (twice >= 0) throw new Refusal(`"${cut(oneLine(items[twice] ?? ""), 40)}" comes twice. Give each option once.`);
  return ids;
}

/** The options with these ids, in that order. `null` if one is not on the ballot, or comes twice. */
export function optionsWith({ options }: Ballot, ids: string[]): Option[] | null {
  const left = new Map(options.map((option) => [option.id, option]));
  const found = ids.flatMap((id) => {
    const option = left.get(id);
    left.delete(id);
    return option ?? [];
  });
  return found.length === ids.length ? found : null;
}

/** The labels of the options with these ids, in the ballot's order. */
export function labelsOf({ options }: Pick<Ballot, "options">, ids: string[] = []): string[] {
  return options.flatMap(({ id, label }) => (ids.includes(id) ? label : []));
}

/** Splits at `;`, `|` or line breaks, or at commas if it has none of them. */
export function splitChoices(typed: string): string[] {
  return typed.split(/[;|\n]/.test(typed) ? /[;|\n]/ : ",").flatMap((choice) => oneLine(choice) || []);
}

/** Why these cannot be the labels of a new ballot, or `null`. */
export function whyNotChoices(labels: string[], longest: number): string | null {
  const names = labels.map(comparable);
  const twice = labels.find((_, at) => names.indexOf(names[at] ?? "") < at);
  if (labels.length < 2) return "Give at least two, with a semicolon between them, as in Oak; Ash; Elm.";
  if (twice) return `"${cut(twice, 40)}" comes twice. Give each once.`;
  return labels.some(({ length }) => length > longest)
    ? `Each may have ${longest} characters at most. Shorten the longest.`
    : null;
}
