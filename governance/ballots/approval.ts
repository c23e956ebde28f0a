import { Refusal, refuseIf } from "../refusal.ts";
import { comparable } from "../text/cut.ts";
import { plural } from "../text/format.ts";
import type { Ballot, BallotType } from "./ballot.ts";
import { itemsOf, numberedOptions, optionsMeant, optionsWith, readOptions } from "./options.ts";

/** Snapshot takes a vote that approves of nothing. */
export const NONE_APPROVED = "none";

const approvedIn = (ballot: Ballot, choice: string) =>
  choice === NONE_APPROVED ? [] : optionsWith(ballot, choice.split(","));

const insteadOf = ({ otherwise }: Ballot, choice: string) => otherwise?.find(({ id }) => id === choice);

/** The choice that approves of these options, in whichever order they come. */
export function approving({ options }: Pick<Ballot, "options">, ids: string[]): string {
  const wanted = new Set(ids);
  return options.flatMap(({ id }) => (wanted.has(id) ? id : [])).join();
}

/** Any number of options. A choice is their ids in the ballot's order, with commas between them. */
export const approval: BallotType = {
  asks: "some",
  addsUp: true,
  rule: "Approve as many options as you like. Each gets all of your voting power.",

  read(ballot, typed) {
    const instead = insteadOf(ballot, comparable(typed));
    if (instead && optionsMeant(ballot, typed).length === 0) return instead.id;
    if (instead)
      throw new Refusal(`An option is called that too. Give its number, or press ${instead.label} on the card.`);
    // A label may have a comma in it.
    const items = optionsMeant(ballot, typed).length > 0 ? [typed] : itemsOf(typed);
    const choice = approving(ballot, readOptions(ballot, items));
    refuseIf(approval.whyNot(ballot, choice));
    return choice;
  },

  whyNot(ballot, choice) {
    if (insteadOf(ballot, choice)) return null;
    const ids = choice.split(",");
    if (choice === "" || choice !== approving(ballot, ids))
      return `Give the options that you approve, as in 1, 2. Type ${numberedOptions(ballot)}.`;
    return whyTooMany(ballot, ids.length);
  },

  words(ballot, choice) {
    const approved = approvedIn(ballot, choice);
    return (
      insteadOf(ballot, choice)?.label ??
      (approved && (approved.map(({ label }) => label).join(", ") || "None of them"))
    );
  },

  count(ballot, { choice, weight }) {
    if (insteadOf(ballot, choice)) return { [choice]: weight };
    const scores = Object.fromEntries((approvedIn(ballot, choice) ?? []).map(({ id }) => [id, weight]));
    return ballot.otherwise ? { ...scores, for: weight } : scores;
  },
};

export function whyTooMany({ most }: Pick<Ballot, "most">, count: number): string | null {
  return most && count > most
    ? `This proposal lets you approve ${plural(most, "option")} at most. Choose fewer.`
    : null;
}
