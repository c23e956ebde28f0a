const SHOWN_DECIMALS = 4;

function grouped(whole: bigint): string {
  return whole.toLocaleString("en-US");
}

/** Every digit of an amount, for places where money moves: `1,234.000000000000000001`. */
export function formatAmount(value: bigint, decimals: number): string {
  const unit = 10n ** BigInt(decimals);
  const fraction = (value % unit).toString().padStart(decimals, "0").replace(/0+$/, "");
  return fraction ? `${grouped(value / unit)}.${fraction}` : grouped(value / unit);
}

/** An amount for a glance. It rounds down, and never shows something as nothing. */
export function formatRounded(value: bigint, decimals: number): string {
  const shown = value >= 1000n * 10n ** BigInt(decimals) ? 0 : SHOWN_DECIMALS;
  if (decimals <= shown) return formatAmount(value, decimals);
  const kept = value / 10n ** BigInt(decimals - shown);
  return kept === 0n && value > 0n ? `<${formatAmount(1n, shown)}` : formatAmount(kept, shown);
}

/** `part` as a share of `whole`, rounded down so that 100% means all of it. */
export function formatPercent(part: bigint, whole: bigint): string {
  if (whole === 0n) return "0%";
  const tenths = (part * 1000n) / whole;
  return tenths === 0n && part > 0n ? "<0.1%" : `${formatAmount(tenths, 1)}%`;
}

/** `1 vote`, `2 votes`. */
export function plural(count: number | bigint, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

const UNITS = [
  ["day", 86_400n],
  ["hour", 3600n],
  ["minute", 60n],
  ["second", 1n],
] as const;

/** `3 days`, `1 hour 30 minutes`. Exact, unless `parts` limits how many units are named. */
export function formatDuration(seconds: number | bigint, parts: number = UNITS.length): string {
  let left = typeof seconds === "bigint" ? seconds : BigInt(Math.round(seconds));
  const named: string[] = [];
  for (const [unit, size] of UNITS) {
    if (left >= size) named.push(plural(left / size, unit));
    left %= size;
  }
  return named.slice(0, parts).join(" ") || "0 seconds";
}

/** Every digit of an amount, with its unit. The symbol is hostile text. */
export function inUnits({ decimals, symbol }: { decimals: number; symbol: string }, amount: bigint): string {
  return `${formatAmount(amount, decimals)} ${symbol}`;
}

/** Those of these sentences that apply, as one paragraph. */
export function paragraph(...sentences: (string | false | null)[]): string {
  return sentences.filter(Boolean).join(" ");
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Every digit of an amount, as a file or another program takes it: `-1234.5`. */
export function plainAmount(value: bigint, decimals: number): string {
  return (value < 0n ? "-" : "") + formatAmount(value < 0n ? -value : value, decimals).replaceAll(",", "");
}

/** `2027-03-01 14:05 UTC`, for where the reader's own zone is not known. */
export function formatMoment(unixSeconds: number | bigint): string {
  const date = new Date(Number(unixSeconds) * 1000);
  return date.getUTCFullYear() < 10_000 ? `${date.toISOString().slice(0, 16).replace("T", " ")} UTC` : "the far future";
}
