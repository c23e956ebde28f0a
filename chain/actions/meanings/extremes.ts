import type { Words } from "../words.ts";

const FEWEST_HOURS = 6;
const MOST_DAYS = 90;

/** The warning for a value of a setting that could lock the DAO or hand it to a few, or `null`. */
export type Extreme = (value: bigint, words: Words) => string | null | Promise<string | null>;

export function longWait(seconds: number): string | null {
  return seconds > MOST_DAYS * 86_400 ? `Can hold up every later proposal for over ${MOST_DAYS} days` : null;
}

export const extremeWait: Extreme = async (units, words) => longWait(await words.seconds(units));

export const extremePeriod: Extreme = async (units, words) => {
  const seconds = await words.seconds(units);
  return seconds < FEWEST_HOURS * 3600 ? `Leaves members under ${FEWEST_HOURS} hours to vote` : longWait(seconds);
};

export function extremeThreshold(votes: bigint, supply: bigint | null): string | null {
  if (supply === null || votes * 2n <= supply) return null;
  return votes > supply
    ? "Could lock the DAO: proposing would take more votes than exist"
    : "Could lock the DAO: proposing would take most of all votes";
}

export function extremeQuorum(part: bigint, whole: bigint | null): string | null {
  if (part === 0n) return "Removes the quorum: a single vote could pass a proposal";
  return whole && part * 4n > whole * 3n ? "Could lock the DAO: over three quarters of all votes must take part" : null;
}
