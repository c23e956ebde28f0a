const UNITS = [
  ["year", 31_536_000],
  ["month", 2_592_000],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

const STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  t: { timeStyle: "short" },
  T: { timeStyle: "medium" },
  d: { dateStyle: "short" },
  D: { dateStyle: "long" },
  f: { dateStyle: "medium", timeStyle: "short" },
  F: { dateStyle: "full", timeStyle: "short" },
  s: { dateStyle: "short", timeStyle: "short" },
  S: { dateStyle: "short", timeStyle: "medium" },
};

/** Unix seconds in one of Discord's timestamp styles, in the reader's time zone. */
export const formatTime = (at: number, style = "f") => new Date(at * 1000).toLocaleString(undefined, STYLES[style]);

/** "in 3 days", "2 hours ago". */
export function relativeTime(at: number, now: number): string {
  const [unit, size] = UNITS.find(([, size]) => Math.abs(at - now) >= size * 0.98) ?? ["second", 1];
  return new Intl.RelativeTimeFormat("en").format(Math.round((at - now) / size), unit);
}
