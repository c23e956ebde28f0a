const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** A moment in the reader's own time zone. */
export function Time({ unixTime, dateOnly }: { unixTime: number; dateOnly?: boolean }) {
  const date = new Date(unixTime * 1000);
  // A contract can name a time that no calendar reaches.
  if (Number.isNaN(date.getTime())) return <>the far future</>;
  return <time dateTime={date.toISOString()}>{(dateOnly ? DAY : MOMENT).format(date)}</time>;
}
