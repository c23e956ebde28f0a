import { refuseIf } from "../refusal.ts";
import type { Ballot, BallotType } from "./ballot.ts";
import { itemsOf, numberedOptions, optionsMeant, optionsWith, readOptions } from "./options.ts";

/** Snapshot takes a vote that approves of nothing. */
export const NONE_APPROVED = "none";

const approvedIn = (ballot: Ballot, choice: string) =>
  choice === NONE_APPROVED ? [] : optionsWith(ballot, choice.split(","));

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
    // A label may have a comma in it.
    const items = optionsMeant(ballot, typed).length > 0 ? [typed] : itemsOf(typed);
    const choice = approving(ballot, readOptions(ballot, items));
    refuseIf(approval.whyNot(ballot, choice));
    return choice;
  },

  whyNot: (ballot, choice) =>
    choice !== "" && choice === approving(ballot, choice.split(","))
      ? null
      : `Give the options that you approve, as in 1, 2. Type ${numberedOptions(ballot)}.`,

  words(ballot, choice) {
    const approved = approvedIn(ballot, choice);
    return approved && (approved.map(({ label }) => label).join(", ") || "None of them");
  },

  count: (ballot, { choice, weight }) =>
    Object.fromEntries((approvedIn(ballot, choice) ?? []).map(({ id }) => [id, weight])),
};
