import { Refusal } from "../refusal.ts";

const UNITS = [
  { seconds: 604_800, names: ["week", "weeks", "w", "wk", "wks"] },
  { seconds: 86_400, names: ["day", "days", "d"] },
  { seconds: 3_600, names: ["hour", "hours", "h", "hr", "hrs"] },
  { seconds: 60, names: ["minute", "minutes", "m", "min", "mins"] },
  { seconds: 1, names: ["second", "seconds", "s", "sec", "secs"] },
];
/** Only a schedule of vesting is given in these. A year is 365 days, and a month a twelfth of that. */
const LONG_UNITS = [
  { seconds: 31_536_000, names: ["year", "years", "y", "yr", "yrs"] },
  { seconds: 2_628_000, names: ["month", "months", "mo", "mos"] },
];
const PART = /(\d+)(?:[.,](\d{1,2}))?\s*([a-z]+)(?:,?\s*(?:and\s+)?)/gy;
const NUMBER_WORDS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const MAX_LENGTH = 80;
/** What a governor can store as its voting period. */
const MAX_SECONDS = 2 ** 32 - 1;

/** The seconds in `7 days`, `1.5h`, `a week` or `1 day 12 hours`. Only 0 may go without a unit. */
export function parseDuration(typed: string, { isLong = false } = {}): number {
  const text = typed
    .trim()
    .toLowerCase()
    .replace(/\b[a-z]+(?= )/g, inDigits);
  if (text === "0") return 0;
  const example = isLong ? '"4 years", "18 months" or "90 days"' : '"7 days", "36 hours" or "90 minutes"';
  const units = isLong ? [...LONG_UNITS, ...UNITS.slice(0, 2)] : UNITS;
  const refusal = (cause: string) =>
    new Refusal(`"${typed.trim().slice(0, MAX_LENGTH)}" ${cause}. Write it like ${example}.`);
  if (/^[\d.]+$/.test(text)) throw refusal("has no unit");

  const parts = text.length > MAX_LENGTH ? [] : [...text.matchAll(PART)];
  if (parts.length === 0 || parts.map(([part]) => part).join("") !== text) throw refusal("is not a duration");

  let hundredths = 0;
  for (const [, whole, fraction = "", name = ""] of parts) {
    const unit = units.find(({ names }) => names.includes(name));
    if (!unit)
      throw refusal(`is not in ${isLong ? "days, weeks, months or years" : "seconds, minutes, hours, days or weeks"}`);
    hundredths += Number(whole + fraction.padEnd(2, "0")) * unit.seconds;
  }
  if (hundredths > MAX_SECONDS * 100) throw refusal("is longer than a contract can store");
  if (hundredths % 100 !== 0) throw refusal("is not a whole number of seconds");
  return hundredths / 100;
}

function inDigits(word: string): string {
  return String(NUMBER_WORDS.indexOf(word.replace(/^an?$/, "one")) + 1 || word);
}
