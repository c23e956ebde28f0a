import { approving } from "../../governance/ballots/approval.ts";
import { type Ballot, typeOf } from "../../governance/ballots/ballot.ts";
import { weighing, weightsIn } from "../../governance/ballots/weighted.ts";

/* A ballot that is being filled in is kept in its buttons' ids, as a letter for each option that has been picked. */

/** What an id has room for. */
export const MOST_PICKS = 45;

const LETTERS = "abcdefghijklmnopqrstuvwxy";

export const letterOf = (id: string) => LETTERS[Number(id) - 1] ?? "";
export const idsIn = (picks: string) => [...picks].map((letter) => `${LETTERS.indexOf(letter) + 1}`);

/** An option that is picked twice has twice the share. */
export function choiceOf(ballot: Ballot, picks: string): string {
  const [ids, { asks }] = [idsIn(picks), typeOf(ballot)];
  if (asks === "some") return approving(ballot, ids);
  if (asks !== "weights") return ids.join();
  return weighing(ballot, new Map(ids.map((id) => [id, ids.filter((other) => other === id).length])));
}

/** `null` for weights that no picks come to. */
export function picksOf(ballot: Ballot, choice: string): string | null {
  if (typeOf(ballot).asks !== "weights") return choice.split(",").map(letterOf).join("");
  const weights = weightsIn(choice);
  const fits =
    weights.every(([, weight]) => Number.isInteger(weight)) &&
    weights.reduce((sum, [, weight]) => sum + weight, 0) <= MOST_PICKS;
  return fits ? weights.map(([id, weight]) => letterOf(id).repeat(weight)).join("") : null;
}
