const ABSOLUTE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** A moment in the reader's own time zone. */
export function Time({ unixTime }: { unixTime: number }) {
  const date = new Date(unixTime * 1000);
  // A contract can name a time that no calendar reaches.
  if (Number.isNaN(date.getTime())) return <>the far future</>;
  return <time dateTime={date.toISOString()}>{ABSOLUTE.format(date)}</time>;
}
