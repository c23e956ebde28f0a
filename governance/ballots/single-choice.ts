import { Refusal } from "../refusal.ts";
import { comparable, cut, oneLine } from "../text/cut.ts";
import type { Ballot, BallotType, Option } from "./ballot.ts";

const MOST_NAMED = 10;

function howToChoose({ options }: Ballot): string {
  const named = options.slice(0, MOST_NAMED).map(({ label }, at) => `${at + 1} for "${cut(oneLine(label), 40)}"`);
  const rest = options.length > MOST_NAMED ? `, and so on up to ${options.length}` : "";
  return `Type an option's name or number: ${named.join(", ")}${rest}.`;
}

/** The options that a label or a number from 1 could mean. `#2` is always the second, whatever the labels say. */
export function optionsMeant({ options }: Ballot, typed: string): Option[] {
  const text = comparable(typed);
  const [, hash, place] = /^(#?) ?(\d{1,6})$/.exec(text) ?? [];
  return options.filter(({ label }, at) => at + 1 === Number(place) || (!hash && comparable(label) === text));
}

/** One of any options. A choice is that option's id. */
export const singleChoice: BallotType = {
  read(ballot, typed) {
    const [option, other] = optionsMeant(ballot, typed);
    if (!option) throw new Refusal(`That is not one of this proposal's options. ${howToChoose(ballot)}`);
    if (!other) return option.id;
    const places = [option, other].map((one) => `#${ballot.options.indexOf(one) + 1}`);
    throw new Refusal(`That could mean more than one option. Give its place in the list: ${places.join(" or ")}.`);
  },

  whyNot: (ballot, choice) =>
    ballot.options.some(({ id }) => id === choice) ? null : `That option is not on this ballot. ${howToChoose(ballot)}`,

  words: ({ options }, choice) => options.find(({ id }) => id === choice)?.label ?? null,

  count: ({ options }, { choice, weight, split }) =>
    split ?? (options.some(({ id }) => id === choice) ? { [choice]: weight } : {}),
};
