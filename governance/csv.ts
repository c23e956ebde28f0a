import { Refusal } from "./refusal.ts";

export interface CsvRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: string[];
}

/** A row of an address list. Both cells are as written, trimmed and not yet checked. */
export interface AddressRow {
  line: number;
  address: string;
  /** Empty where the row or the file has none. */
  amount: string;
}

interface Layout {
  address: number;
  amount: number;
  width: number;
  numberFollowsAmount?: boolean;
}

/** On a tie the earlier wins: a comma may be a decimal mark, and the others cannot. */
const DELIMITERS = ["\t", ";", ","];
const ADDRESS_HEADING = /^(?:(?:eth|wallet|member|recipient) )?address(?:es)?$|^(?:wallet|account|recipient)s?$/;
const AMOUNT_HEADING =
  /^(?:token )?(?:amount|token|nft|quantity|qty|count|share|balance|allocation|value|vote)s?(?: \(.*\))?$/;
/** Columns in which a number is expected, and so is no sign of an amount split at its comma. */
const NUMBER_HEADING = /(?:^| )(?:id|no\.?|number|#|index|rank|year|month|week|hours|days|invoice|price|rate)$/;
const WHOLE_NUMBER = /^\d+$|^\d{1,3}(?:[.' ]\d{3})+$/;
const AFTER_COMMA = /^(?!0x)\d+(?:\.\d+)?(?: ?[a-z]+)?$/i;
const ADDRESS_LIKE = /^0x|[\da-f]{20}|^\S+\.eth$|^(?:treasury|deployer)$/i;
const NUMBER_LIKE = /^[-\d][\d.,' ]*(?:e[+-]?\d+)?$/i;

/** The rows of decoded text (see `decodeText`) split at commas, semicolons or tabs. Blank rows are left out. */
export function readCsv(text: string): CsvRow[] {
  const declared = /^"?sep=([\t;,|])"?\n/i.exec(text);
  if (declared?.[1]) return split(text, declared[1]).filter(({ line }) => line > 1);

  // The wrong delimiter leaves rows whole, or cuts through quoted cells and leaves their quotes hanging.
  const splitRows = (rows: CsvRow[]) =>
    rows.filter(({ cells }) => cells.length > 1 && !cells.some((cell) => cell.startsWith('"'))).length;
  return DELIMITERS.map((delimiter) => split(text, delimiter)).reduce((best, rows) =>
    splitRows(rows) > splitRows(best) ? rows : best,
  );
}

/**
 * The rows of a list of addresses, with or without amounts. Under a header the columns may come in any order, among
 * others; without one they are address, then amount. Title rows above the list are skipped.
 */
export function readAddressRows(text: string, fileName: string): AddressRow[] {
  return readAddressList(text, fileName).entries;
}

/** Those rows, with what stands around them: the header, or without one every row above the list. */
export function readAddressList(text: string, fileName: string) {
  const rows = readCsv(text);
  const firstWith = (pattern: RegExp) => rows.findIndex(({ cells }) => cells.some((cell) => pattern.test(cell)));
  const firstAddress = firstWith(ADDRESS_LIKE);
  if (firstAddress === -1) throw new Refusal(`${fileName} lists no addresses. Give one per row, starting with 0x.`);

  const above = rows.slice(0, firstAddress);
  const headerAt = above.findLastIndex(({ cells }) => columnsNamed(cells, ADDRESS_HEADING).length > 0);
  // A row with an amount is no title, even if its address is mangled.
  const mangledAt = above.findIndex(({ cells }) => NUMBER_LIKE.test(cells[1] ?? ""));
  const start = mangledAt === -1 ? firstAddress : mangledAt;
  const header = rows[headerAt];
  const layout: Layout = header ? layoutUnder(header, fileName) : { address: 0, amount: 1, width: 2 };
  const lines = text.split("\n");
  const body = rows.slice(header ? headerAt + 1 : start);
  const entries = body.map(({ line, cells }): AddressRow => {
    if (cells.slice(layout.width).some(Boolean)) {
      throw new Refusal(
        `${fileName}, line ${line}: the row has more than ${layout.width} cell${layout.width === 1 ? "" : "s"}. ` +
          'Take any comma out of the amount, or name every column in a header row such as "address,amount,note".',
      );
    }
    const [amount = "", next = ""] = layout.amount === -1 ? [] : cells.slice(layout.amount);
    const written = lines.slice(line - 1, line - 1 + cells.join().split("\n").length).join();
    const mayBeOne = !layout.numberFollowsAmount && AFTER_COMMA.test(next) && written.includes(`${amount},${next}`);
    if (WHOLE_NUMBER.test(amount) && (mayBeOne || /^0\d\d$/.test(next))) {
      throw new Refusal(
        `${fileName}, line ${line}: "${amount},${next}" is ambiguous: it may be one amount, split at its comma. ` +
          `Write the amount with no comma, or if it is ${amount}, move the next column before it.`,
      );
    }
    return { line, address: cells[layout.address] ?? "", amount };
  });
  return { entries, body, headers: header ? [header] : rows.slice(0, start), amountColumn: layout.amount };
}

function layoutUnder({ line, cells }: CsvRow, fileName: string): Layout {
  const [address = 0, ...otherAddresses] = columnsNamed(cells, ADDRESS_HEADING);
  const [amount = -1, ...otherAmounts] = columnsNamed(cells, AMOUNT_HEADING);
  const rival = otherAddresses[0] ?? otherAmounts[0];
  if (rival !== undefined) {
    throw new Refusal(
      `${fileName}, line ${line}: "${cells[rival]}" is a second column of addresses or amounts. Rename or remove one.`,
    );
  }
  const numberFollowsAmount = columnsNamed(cells, NUMBER_HEADING).includes(amount + 1);
  return { address, amount, width: cells.findLastIndex(Boolean) + 1, numberFollowsAmount };
}

function columnsNamed(cells: string[], heading: RegExp): number[] {
  return cells.flatMap((cell, index) => (heading.test(cell.toLowerCase().replace(/[\s_]+/g, " ")) ? [index] : []));
}

/** A quote that does not wrap its whole cell is plain text, so a stray one cannot swallow the rows below it. */
function split(text: string, delimiter: string): CsvRow[] {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}\\n]*))([${delimiter}\\n]|$)`, "gy");
  const rows: CsvRow[] = [];
  let row: CsvRow = { line: 1, cells: [] };
  let line = 1;
  for (const [match, quoted, bare = "", end] of text.matchAll(cell)) {
    row.cells.push((quoted?.replaceAll('""', '"') ?? bare).replace(/[\u200B\uFEFF]/g, "").trim());
    line += match.split("\n").length - 1;
    if (end === delimiter) continue;
    if (row.cells.some(Boolean)) rows.push(row);
    row = { line, cells: [] };
  }
  return rows;
}
