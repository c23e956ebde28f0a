import { Refusal, refuseIf } from "../refusal.ts";
import { formatPercent } from "../text/format.ts";
import type { Ballot, BallotType, Option } from "./ballot.ts";
import { numberedOptions, optionsMeant, optionsWith, readOptions } from "./options.ts";

const WEIGHT = /^\d{1,9}(?:\.\d{1,6})?$/;
const WEIGHED = /^(.+?)\s*[:=]\s*(\d[\d.]*)\s*%?$/;
const PRECISION = 1e15;

/** A weight that can be typed is a whole number of these, so its share is exact. */
const MILLIONTHS = 1e6;

const howToWeigh = (ballot: Ballot) =>
  `Give each option that you want a weight, as in 1:2, 2:1. Type ${numberedOptions(ballot)}. Or press Vote on the proposal's card.`;

/** The choice that gives options these weights, by id. */
export function weighing({ options }: Pick<Ballot, "options">, weights: Map<string, number>): string {
  return options.flatMap(({ id }) => (weights.get(id) ? `${id}:${weights.get(id)}` : [])).join();
}

/** A choice's weights, by option id. */
export function weightsIn(choice: string): [id: string, weight: number][] {
  return choice.split(",").map((part) => [part.split(":")[0] ?? "", Number(part.split(":")[1])]);
}

/** Each option's part of a vote, in whole numbers. Votes from elsewhere may be on any scale. */
function partsIn(ballot: Ballot, choice: string): { parts: [Option, bigint][]; whole: bigint } | null {
  const weights = weightsIn(choice);
  const options = optionsWith(
    ballot,
    weights.map(([id]) => id),
  );
  if (!options || !weights.every(([, weight]) => weight > 0 && Number.isFinite(weight))) return null;
  const areWhole = weights.every(([, weight]) => Number.isSafeInteger(weight));
  const most = Math.max(...weights.map(([, weight]) => weight));
  const areTyped = weights.every(([, weight]) => WEIGHT.test(`${weight}`));
  const scaled = (weight: number) =>
    BigInt(areWhole ? weight : Math.round(areTyped ? weight * MILLIONTHS : (weight / most) * PRECISION));
  const parts = options.map((option, at): [Option, bigint] => [option, scaled(weights[at]?.[1] ?? 0)]);
  return { parts, whole: parts.reduce((sum, [, part]) => sum + part, 0n) };
}

/** A vote shared out among options. A choice is `id:weight` for each, in the ballot's order, with commas between. */
export const weighted: BallotType = {
  asks: "weights",
  addsUp: true,
  rule: "Share your voting power among the options, in any proportion.",

  read(ballot, typed) {
    const text = typed.normalize("NFKC").trim();
    const items =
      optionsMeant(ballot, text).length > 0
        ? [`${text}:1`]
        : text.split(/[;|]/.test(text) ? /[;|]/ : /,|(?<=[:=] ?[\d.]+%?) (?=#?\d+ ?[:=])/);
    const pairs = items.flatMap((item) => item.trim() || []).map((item) => WEIGHED.exec(item));
    // A comma within a number would otherwise make it two items, and the vote another.
    if (!pairs.every((pair) => pair && WEIGHT.test(pair[2] ?? ""))) throw new Refusal(howToWeigh(ballot));
    const ids = readOptions(
      ballot,
      pairs.map((pair) => pair?.[1] ?? ""),
    );
    const choice = weighing(ballot, new Map(ids.map((id, at) => [id, Number(pairs[at]?.[2])])));
    refuseIf(weighted.whyNot(ballot, choice));
    return choice;
  },

  whyNot: (ballot, choice) =>
    partsIn(ballot, choice) && choice === weighing(ballot, new Map(weightsIn(choice))) ? null : howToWeigh(ballot),

  words(ballot, choice) {
    const found = partsIn(ballot, choice);
    return found?.parts.map(([{ label }, part]) => `${formatPercent(part, found.whole)} ${label}`).join(", ") ?? null;
  },

  count(ballot, { choice, weight }) {
    const found = partsIn(ballot, choice);
    return Object.fromEntries(found?.parts.map(([{ id }, part]) => [id, (weight * part) / found.whole]) ?? []);
  },
};

/** The same weights, counted by their square roots. */
export const quadratic: BallotType = {
  ...weighted,
  addsUp: false,
  rule: "Share your voting power among the options. It counts by its square root, so many voters outweigh one large one.",
};
