import { type AmountFormat, parseAmount } from "../input/parse-amount.ts";
import { Refusal, withinSync } from "../refusal.ts";
import { formatAmount } from "../text/format.ts";
import { namesNftId, namesNote, rulesOutAmount } from "./headings.ts";
import { type Column, isNumberLike, type Table, widthOf } from "./table.ts";

export type FileFormat = Pick<AmountFormat, "fromSpreadsheet" | "decimalMark">;

/** More than any token has, so that a sum is exact whatever its asset. */
const SUM_DECIMALS = 36;
const MARK_NAMES = { ".": "point", ",": "comma" };
const WHOLE_NUMBER = /^\d+$|^\d{1,3}(?:[.' ]\d{3})+$/;
const AFTER_COMMA = /^(?!0x)\d+(?:\.\d+)?(?: ?[a-z]+)?$/i;

/** The number in a cell, and the unit after it. */
export function splitUnit(cell: string): [number: string, unit: string] {
  const unit = /(?<=[\d\s])\$?\p{L}[\p{L}.]{0,11}$/u.exec(cell.slice(-20))?.[0] ?? "";
  return [cell.slice(0, cell.length - unit.length).trim(), unit];
}

/** The decimal mark that a number shows its file to have. `1,200` and `1.200` show none. */
function markShownBy(cell: string): "." | "," | undefined {
  const [number] = splitUnit(cell);
  const marks = number.match(/[.,]/g) ?? [];
  const last = marks.at(-1) === "," ? "," : ".";
  if (
    marks.length === 0 ||
    !/^[\d.,'’_\s]+$/.test(number) ||
    /^[1-9]\d{0,2}[.,]\d{3}$|^[1-9]\d*(?:,\d{3}|\.000)$/.test(number)
  ) {
    return undefined;
  }
  if (marks.length === 1 || marks[0] !== last) return last;
  return /^\d{1,3}(?:[.,]\d{3})+$/.test(number) ? (last === "," ? "." : ",") : undefined;
}

/** How the whole file writes its amounts. It refuses one that writes them both ways. */
export function formatOf({ fileName, rows, totals }: Table, { index }: Column): FileFormat {
  const shown = [...rows, ...totals].flatMap(({ line, cells: { [index]: cell = "" } }) => {
    const mark = isNumberLike(cell) && markShownBy(cell);
    return mark ? { line, cell, mark } : [];
  });
  const [first] = shown;
  const other = shown.find(({ mark }) => mark !== first?.mark);
  if (!first || !other) return { fromSpreadsheet: true, decimalMark: first?.mark };
  throw new Refusal(
    `${fileName}, line ${other.line}: "${other.cell}" is written for a decimal ${MARK_NAMES[other.mark]}, but "${first.cell}" ` +
      `on line ${first.line} for a decimal ${MARK_NAMES[first.mark]}. Write every amount the same way.`,
  );
}

/** Refuses a row in which an amount with a comma, and no quotes around it, may have become two cells. */
export function checkNotSplit({ fileName, header, rows, columns }: Table, amounts: Column[]): void {
  const width = header ? header.cells.length : Infinity;
  const omitsCells = rows.some(({ cells }) => cells.length < width);
  const longest = rows.find((row) => widthOf(row) > width);
  if (longest) {
    throw new Refusal(
      `${fileName}, line ${longest.line}: the row has ${widthOf(longest)} cells, and the header names ${width}. ` +
        "Put quotes around any amount or note that has a comma, or name the other columns.",
    );
  }

  for (const { index } of amounts) {
    const { heading = "" } = columns[index + 1] ?? {};
    const expectsNumbers =
      heading !== "" && !namesNote(heading) && !(rulesOutAmount(heading) && /name$/i.test(heading));
    for (const { line, cells, raw } of rows) {
      const [amount = "", next = ""] = cells.slice(index);
      if (!WHOLE_NUMBER.test(amount) || !AFTER_COMMA.test(next) || !raw.includes(`${amount},${next}`)) continue;
      if (namesNftId(heading) && cells.some((cell) => /^(?:nft|erc-?(?:721|1155))$/i.test(cell))) continue;
      const spilled = cells.length > width || (omitsCells && /^\d{3}\b/.test(next));
      if (expectsNumbers && !spilled && !/^000\b/.test(next) && (rulesOutAmount(heading) || !/^0\d/.test(next)))
        continue;
      throw new Refusal(
        `${fileName}, line ${line}: "${amount},${next}" is ambiguous: it may be one amount, split at its comma. ` +
          `Write the amount with no comma, or if it is ${amount}, put quotes around ${next}.`,
      );
    }
  }
}

interface Summed {
  line: number;
  amount: string;
  /** Tells rows of different assets apart. Empty if the row names none. */
  asset: string;
  /** A total that must be of all the rows. */
  isGrand?: boolean;
}

const numberIn = (fileName: string, { line, amount }: Summed, format: FileFormat) =>
  withinSync(`${fileName}, line ${line}`, () =>
    parseAmount(splitUnit(amount)[0] || "0", { ...format, decimals: SUM_DECIMALS }),
  );

/** `format`, with the decimal mark under which the totals hold, where it has none and only one will do. */
export function settledByTotals(entries: Summed[], totals: Summed[], format: FileFormat): FileFormat {
  if (format.decimalMark) return format;
  const fitting = ([".", ","] as const).filter((decimalMark) => {
    try {
      checkTotals("", entries, totals, { ...format, decimalMark });
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
  return fitting.length === 1 ? { ...format, decimalMark: fitting[0] } : format;
}

/** Refuses a total that is not the sum of all the rows, of those above it, or of those since the last total. */
export function checkTotals(fileName: string, entries: Summed[], totals: Summed[], format: FileFormat): void {
  if (totals.length === 0) return;
  const values = entries.map((entry) => ({ ...entry, value: numberIn(fileName, entry, format) }));
  for (const [at, total] of totals.entries()) {
    const alike = values.some(({ asset }) => asset === total.asset)
      ? values.filter(({ asset }) => asset === total.asset)
      : values;
    const sumOf = (from: number, to: number) =>
      alike.reduce((sum, { line, value }) => (line > from && line < to ? sum + value : sum), 0n);
    const isLast = values.every(({ line }) => line < total.line);
    const since = totals[at - 1]?.line ?? 0;
    const sums = [sumOf(0, Infinity), ...(total.isGrand ? [] : [sumOf(0, total.line), sumOf(since, total.line)])];
    if (sums.includes(numberIn(fileName, total, format))) continue;
    const sum = formatAmount((isLast ? sums[0] : sums[2] || sums[0]) ?? 0n, SUM_DECIMALS);
    throw new Refusal(
      `${fileName}, line ${total.line}: the total says ${total.amount}, but the rows add up to ${sum}. ` +
        "Look for a row that is missing or wrong. If this row is a payment, give its address.",
    );
  }
}
