import { Refusal } from "../refusal.ts";
import { cut, oneLine } from "../text/cut.ts";
import { type CsvRow, readCsv } from "./csv.ts";
import { namesPayee } from "./headings.ts";

export interface Column {
  index: number;
  /** Empty where the file gives none. */
  heading: string;
  /** For a message: `"Payout"`, or `column 4`. */
  name: string;
  /** Those that are not blank, without any total's. */
  cells: string[];
}

/** A file's list, without the titles and blank rows around it. */
export interface Table {
  fileName: string;
  header: CsvRow | null;
  columns: Column[];
  rows: CsvRow[];
  /** The rows that are labelled as a total. */
  totals: CsvRow[];
  /** The rows above the header or the list. */
  titles: CsvRow[];
}

const MOST_COLUMNS = 100;
/** Loose, so that a mangled address is refused with its line and not passed over. */
const ADDRESS_LIKE = /^(?:[\w-]+:)?0x|[\da-f]{20}|^[^\s@]+\.eth$|^(?:treasury|deployer)$/i;
const NUMBER_LIKE =
  /^[-−+(~]?(?:\p{Sc}|[A-Z]{2,6} )? ?[-.,]?\d[\d.,'’_\s]*(?:[eE][+-]?\d+)? ?(?:\$?\p{L}[\p{L}.]{0,11}|\p{Sc})?\)?$/u;
const DATE_OR_DURATION = /^\d\d?\.\d\d?\.\d{2,4}$|\d ?(?:year|yr|month|mo|week|day|hour)s?$/i;
const TOTAL =
  /^(?:grand |sub-? ?|sous-)?tota(?:ls?|les|ux)\b|\btotals?:?$|^(?:sum|somme|suma|\p{L}*summe|(?:ins)?gesamt\p{L}*)\b/iu;

export const isAddressLike = (cell: string) => ADDRESS_LIKE.test(cell) && !/^\d+$/.test(cell);
/** With room for a typo, but not for a hash or a sentence. */
export const isWholeAddress = (cell: string) => /^\S*0x[\da-f]{36,44}$/i.test(cell.slice(0, 200));
export const isNumberLike = (cell: string) =>
  cell.length < 200 &&
  (NUMBER_LIKE.test(cell) || (/\p{Sc}/u.test(cell) && /^\S*\d\S*(?: \S{1,6})?$/.test(cell))) &&
  !/^0x/i.test(cell) &&
  !DATE_OR_DURATION.test(cell);

const hasAddress = ({ cells }: CsvRow) => cells.some(isAddressLike);
const hasNumber = ({ cells }: CsvRow) => cells.some(isNumberLike);
export const firstCellOf = ({ cells }: CsvRow) => cells.find(Boolean)?.slice(0, 60) ?? "";
const isTotal = (row: CsvRow) => !hasAddress(row) && TOTAL.test(firstCellOf(row));
export const widthOf = ({ cells }: CsvRow) => cells.findLastIndex(Boolean) + 1;

export function readTable(text: string, fileName: string): Table {
  const all = readCsv(text);
  const { header, start } = findStart(all, fileName);
  const isRepeat = ({ cells }: CsvRow) => cells.join() === header?.cells.join();
  const body = all.slice(start).filter((row) => !isRepeat(row));
  const rows = body.filter((row) => !isTotal(row));

  const width = rows.reduce((most, row) => Math.max(most, widthOf(row)), header ? widthOf(header) : 0);
  if (width > MOST_COLUMNS) throw new Refusal(`${fileName} has ${width} columns, and the limit is ${MOST_COLUMNS}.`);
  const columns = Array.from({ length: width }, (_, index) => {
    const heading = cut(oneLine(header?.cells[index] ?? ""), 60);
    const cells = rows.flatMap((row) => row.cells[index] || []);
    return { index, heading, name: heading ? `"${heading}"` : `column ${index + 1}`, cells };
  });
  return {
    fileName,
    header,
    columns,
    rows,
    totals: body.filter(isTotal),
    titles: all.slice(0, start).filter((row) => row !== header),
  };
}

/** The header, and where the rows begin. No row with an amount beside an address is ever passed over as a title. */
function findStart(all: CsvRow[], fileName: string): { header: CsvRow | null; start: number } {
  const firstPayment = all.findIndex((row) => hasAddress(row) && hasNumber(row));
  const firstAddress = all.findIndex(hasAddress);
  if (firstAddress === -1) throw new Refusal(`${fileName} lists no addresses. Give one per row, starting with 0x.`);

  const first = firstPayment === -1 ? firstAddress : firstPayment;
  const place = all[first]?.cells.findIndex(isAddressLike) ?? 0;
  const headsAddresses = (row: CsvRow) =>
    !hasAddress(row) &&
    row.cells.some((cell, at) => cell.length < 40 && namesPayee(cell) && isAddressLike(all[first]?.cells[at] ?? "")) &&
    (widthOf(row) > 1 || firstPayment === -1);
  const named = all.slice(0, first).findLastIndex(headsAddresses);
  if (named !== -1) return { header: all[named] ?? null, start: named + 1 };

  const isNumber = (cell: string) => isNumberLike(cell) && !/^[A-Z]/.test(cell);
  let start = firstAddress;
  for (const [at, row] of [...all.slice(0, firstAddress).entries()].reverse()) {
    // A section's name fills one cell, at or before the addresses.
    const isLabel = row.cells.filter(Boolean).length === 1 && row.cells.findIndex(Boolean) <= place;
    if (row.cells.some(isNumber)) start = at;
    else if (!isLabel) return { header: row, start: at + 1 };
  }
  return { header: null, start };
}
