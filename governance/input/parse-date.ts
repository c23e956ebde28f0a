import { Refusal } from "../refusal.ts";

const DATE = /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[t ](\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)? ?(?:z|utc)?)?)?$/i;

/**
 * A month, a day or a moment in UTC, as its first and last second. The year comes first, since `01/02/2027` is one day
 * in London and another in New York.
 */
export function parseDate(typed: string): { first: number; last: number } {
  const text = typed.trim().slice(0, 40);
  const [, year, month, day, hour, minute, second] = DATE.exec(text) ?? [];
  const fields = [
    Number(year),
    Number(month) - 1,
    Number(day ?? 1),
    Number(hour ?? 0),
    Number(minute ?? 0),
    Number(second ?? 0),
  ] as const;
  const date = new Date(Date.UTC(...fields));
  const read = [
    date.getUTCFullYear(),
    date.getUTCMonth(),
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  ];
  if (fields.some((field, at) => field !== read[at]) || fields[0] < 1970) {
    throw new Refusal(`"${text}" is not a date that Gavel can be sure of. Write the year first, like 2027-03-01.`);
  }
  const first = date.getTime() / 1000;
  if (hour) return { first, last: first };
  return { first, last: (day ? first + 86_400 : Date.UTC(fields[0], fields[1] + 1) / 1000) - 1 };
}
