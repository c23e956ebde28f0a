import { formatDuration } from "../../../governance/text/format.ts";

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** A moment in the reader's own time zone. */
export function Time({ unixTime, dateOnly }: { unixTime: number; dateOnly?: boolean }) {
  const date = new Date(unixTime * 1000);
  // A contract can name a time that no calendar reaches.
  if (Number.isNaN(date.getTime())) return <>the far future</>;
  return <time dateTime={date.toISOString()}>{(dateOnly ? DAY : MOMENT).format(date)}</time>;
}

/** `in 2 days 3 hours`, `5 minutes ago`. */
export function relative(time: number, now: number): string {
  const minutes = Math.floor(Math.abs(time - now) / 60);
  if (minutes === 0) return time > now ? "in under a minute" : "just now";
  return time > now ? `in ${formatDuration(minutes * 60, 2)}` : `${formatDuration(minutes * 60, 1)} ago`;
}
