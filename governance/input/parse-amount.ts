import { Refusal } from "../refusal.ts";

export interface AmountFormat {
  decimals: number;
  /** May follow the number, in any case. `ETH` also allows `ether`, `gwei` and `wei`. */
  symbol?: string;
  /** A spreadsheet writes in its owner's locale and rounds long numbers, so more forms are in doubt. */
  fromSpreadsheet?: boolean;
  /** Where the rest of a file shows which it is, `1,200` is no longer in doubt. */
  decimalMark?: "." | ",";
  /** What to do instead, for someone who wrote another unit. */
  ifOtherUnit?: string;
}

const MAX_LENGTH = 120;
const MAX_AMOUNT = 2n ** 256n - 1n;
const ETHER_UNITS = new Map([
  ["ether", 18],
  ["gwei", 9],
  ["wei", 0],
]);
const AMOUNT = /^(?<number>[\d.,](?:[\d.,'’_ ]*\d)?)(?:e(?<exponent>[+-]?\d{1,3})(?!\d))? *(?<unit>[^\d.,].*)?$/i;
const PLAIN = /^(?<whole>\d*)(?:[.,](?<fraction>\d+))?$/;
const GROUPED = /^(?<whole>[1-9]\d{0,2}(?<mark>[.,'’_ ])\d{3}(?:\k<mark>\d{3})*)(?:(?!\k<mark>)[.,](?<fraction>\d+))?$/;
/** Spreadsheets keep fifteen digits and write zeros for the rest. */
const CUT_TO_FIFTEEN_DIGITS = /^[1-9]\d{13}[1-9]0+$/;

/**
 * An amount as people write it (`0.5 eth`, `1,5`, `1.000,5`, `1 000 000`, `1e3`), in the token's smallest unit.
 * It never rounds and never guesses: `1,000` could be one or a thousand, and is refused.
 */
export function parseAmount(typed: string, format: AmountFormat): bigint {
  const text = typed.trim().replace(/\s/g, " ");
  const refusal = (problem: string) => new Refusal(`"${text.slice(0, MAX_LENGTH)}" ${problem}`);
  const example = format.decimals === 0 ? "2 or 15" : "1500 or 0.25";
  if (text === "") throw new Refusal(`The amount is missing. Write a number, like ${example}.`);
  if (/^[-−]/.test(text)) throw refusal("is negative. An amount is zero or more.");

  if (/^\D{0,3}\p{Sc} ?\d|\d\W*\p{Sc}$/u.test(text.slice(0, MAX_LENGTH)) && !text.endsWith(` ${format.symbol}`)) {
    throw refusal(`has a currency sign, and Gavel converts nothing. Give the amount in ${format.symbol ?? "tokens"}.`);
  }

  const { number = "", exponent, unit } = (text.length <= MAX_LENGTH && AMOUNT.exec(text)?.groups) || {};
  const isGrouped = format.decimalMark !== undefined && !number.includes(format.decimalMark) && /[.,]/.test(number);
  const { whole, fraction = "" } = ((isGrouped ? null : PLAIN.exec(number)) ?? GROUPED.exec(number))?.groups ?? {};
  if (number === "" || whole === undefined) throw refusal(`is not a number. Write it like ${example}.`);
  const decimals = decimalsOf(unit, format);
  if (decimals === undefined) throw refusal(wrongUnit(format));
  const digits = whole.replace(/\D/g, "") + fraction;
  if (format.fromSpreadsheet && (exponent !== undefined || (!fraction && CUT_TO_FIFTEEN_DIGITS.test(digits)))) {
    throw refusal("may have been rounded by a spreadsheet. Format the column as text and enter every digit.");
  }
  if (!format.decimalMark && couldBeThousands(number, format)) {
    const decimal = fraction.endsWith("0") ? `${whole}.${fraction}`.replace(/\.?0+$/, "") : `${whole}.${fraction}0`;
    throw refusal(`is ambiguous. Write ${whole}${fraction} or ${decimal}, whichever you mean.`);
  }

  const shift = BigInt(decimals + Number(exponent ?? 0) - fraction.length);
  const [scaled, divisor] = shift < 0n ? [BigInt(digits), 10n ** -shift] : [BigInt(digits) * 10n ** shift, 1n];
  if (scaled % divisor !== 0n) {
    throw refusal(decimals === 0 ? "must be a whole number." : `has too many decimals. Use at most ${decimals}.`);
  }
  if (scaled / divisor > MAX_AMOUNT) throw refusal("is larger than a contract can store.");
  return scaled / divisor;
}

/** Never "leave the unit out": the same number would then be taken in an asset that its writer did not mean. */
function wrongUnit({ symbol, ifOtherUnit = "" }: AmountFormat): string {
  if (!symbol) return "is not an amount. This number takes no unit: write every digit.";
  return `is not an amount of ${symbol}, which is what this number counts. ${ifOtherUnit || `Give it in ${symbol}, with every digit.`}`;
}

function decimalsOf(unit: string | undefined, { decimals, symbol }: AmountFormat): number | undefined {
  const name = unit?.toLowerCase().replace(symbol?.startsWith("$") ? "" : /^\$(?=.)/, "");
  if (name === undefined || name === symbol?.toLowerCase()) return decimals;
  return symbol === "ETH" && decimals === 18 ? ETHER_UNITS.get(name) : undefined;
}

/** People type 3.125 for a fraction, but hardly 3.120: that one, like any 3,125, may mean thousands. */
function couldBeThousands(number: string, { fromSpreadsheet }: AmountFormat): boolean {
  if (/^[1-9]\d*(?:,\d{3}|\.000)$/.test(number)) return true;
  if (!/^[1-9]\d{0,2}\.\d{3}$/.test(number)) return false;
  return fromSpreadsheet === true || number.endsWith("0");
}

export function parseAboveZero(typed: string, format: AmountFormat): bigint {
  const amount = parseAmount(typed, format);
  if (amount === 0n) throw new Refusal("Give an amount above zero.");
  return amount;
}

/** An NFT's id: `7`, `#7` or hex. */
export function parseNftId(typed: string): bigint {
  return /^0x[\da-f]{1,64}$/i.test(typed) ? BigInt(typed) : parseAmount(typed.replace(/^#/, ""), { decimals: 0 });
}
