import { Refusal } from "../refusal.ts";
import { plural } from "../text/format.ts";
import { type NamedAsset, readAssets } from "./assets.ts";
import { addressCandidates, amountCandidates, type Choices, pick, type Question, questionOf } from "./columns.ts";
import type { CsvRow } from "./csv.ts";
import { isWellKnownAsset, namesAmount, namesName, namesNote, namesSchedule, scaleIn, timeUnitIn } from "./headings.ts";
import { checkNotSplit, checkTotals, type FileFormat, formatOf, settledByTotals } from "./numbers.ts";
import { type Column, firstCellOf, isAddressLike, isNumberLike, readTable, type Table } from "./table.ts";

/** A row of a list. Each cell is as written and not yet checked, and empty where the row has none. */
export interface Entry {
  line: number;
  address: string;
  amount: string;
  asset: NamedAsset;
  name: string;
  note: string;
  /** Durations, with their unit. */
  vesting: string;
  cliff: string;
}

export interface List {
  entries: Entry[];
  /** `null` where no column can hold amounts. */
  format: FileFormat | null;
  /** Which columns were used and which ignored, which rows were left out, and that the totals hold. */
  account: string[];
  /** The choices that the user made, to be changed. */
  questions: Question[];
}

type Part = "assets" | "names" | "vesting";

export interface ListOptions {
  choices?: Choices;
  /** What the caller has a use for, beside addresses and amounts. Other columns are reported as ignored. */
  parts?: Part[];
  /** Each address counts once, so only a column that is headed as amounts is taken for them. */
  withoutAmounts?: boolean;
}

export const MAX_ENTRIES = 10_000;
const MOST_TOTALS = 200;
const joined = new Intl.ListFormat("en-GB");
const namesOf = (columns: Column[]) => joined.format(columns.map(({ name }) => name));

/** A list of payments or holders, from the text of a CSV file. It throws `WhichColumn` where the user has to choose. */
export function readList(text: string, fileName: string, options: ListOptions = {}): List {
  const { choices = {}, parts = [], withoutAmounts } = options;
  const table = readTable(text, fileName);
  if (table.rows.length > MAX_ENTRIES || table.totals.length > MOST_TOTALS) {
    throw new Refusal(
      `${fileName} has ${table.rows.length + table.totals.length} rows, and the limit is ${MAX_ENTRIES}.`,
    );
  }
  const addresses = addressCandidates(table);
  const address = pick(table, "address", addresses, choices.address);
  if (!address)
    throw new Refusal(`${fileName} lists no addresses but those of tokens. Head the payees' column "address".`);

  const possible = amountCandidates(table, address);
  const amounts = withoutAmounts
    ? possible.filter(({ heading }) => !heading || namesAmount(heading)).slice(0, 1)
    : possible;
  checkNotSplit(table, amounts);
  const amount = pick(table, "amount", amounts, withoutAmounts ? undefined : choices.amount);
  if (amount === address)
    throw new Refusal(`${fileName}: ${address.name} holds the addresses. Choose another for the amounts.`);

  const scale = amount && scaleIn(amount.heading);
  if (scale)
    throw new Refusal(`${fileName}: ${amount.name} says "${scale}". Give amounts in whole tokens, with every digit.`);

  const others = table.columns.filter((column) => column !== address && column !== amount && column.cells.length > 0);
  const assets = readAssets(table, others, amount);
  const rest = others.filter((column) => !assets.columns.includes(column));
  const described = describingColumns(rest);
  const cellOf = ({ cells }: CsvRow, column?: Column) => (column && cells[column.index]) || "";
  const entryOf = (row: CsvRow): Entry => ({
    line: row.line,
    address: cellOf(row, address),
    amount: cellOf(row, amount),
    asset: assets.of(row),
    name: described.names.flatMap((column) => cellOf(row, column) || []).join(" "),
    note: described.notes.flatMap((column) => cellOf(row, column) || []).join("; "),
    vesting: withUnit(cellOf(row, described.vesting[0]), described.vesting[0]),
    cliff: withUnit(cellOf(row, described.cliff[0]), described.cliff[0]),
  });

  const { rows, totals, skipped } = sortRows(table, address, amount);
  const section = skipped.find((row) => isWellKnownAsset(firstCellOf(row)));
  if (section) {
    throw new Refusal(
      `${fileName}, line ${section.line}: a section cannot name its asset. Give each row's in a column headed "token".`,
    );
  }
  const entries = rows.map(entryOf);
  const summed = entries.map(({ line, amount, asset }) => ({ line, amount, asset: asset.key }));
  const stated = totals.map((row) => ({
    line: row.line,
    asset: assets.of(row).key,
    amount: totalIn(table, row, amount),
    isGrand: /grand|gesamt|overall/i.test(firstCellOf(row)),
  }));
  const format = amount ? settledByTotals(summed, stated, assets.format ?? formatOf(table, amount)) : null;
  if (format) checkTotals(fileName, summed, stated, format);

  const roles: [string, Column[], Part?][] = [
    ["addresses", [address]],
    ["amounts", amount ? [amount] : []],
    ["assets", assets.columns, "assets"],
    ["names", described.names, "names"],
    ["notes", described.notes, "names"],
    ["vesting", [...described.vesting, ...described.cliff], "vesting"],
  ];
  const used = roles.filter(([, columns, part]) => columns.length > 0 && (!part || parts.includes(part)));
  const ignored = others.filter((column) => !used.some(([, columns]) => columns.includes(column)));
  const account = [
    `Used: ${used.map(([role, columns]) => `${namesOf(columns)} for ${role}`).join(", ")}.`,
    ignored.length > 0 && `Ignored: ${namesOf(ignored)}.`,
    parts.includes("vesting") &&
      ignored.some(({ heading }) => /vest|cliff/i.test(heading)) &&
      'Only a duration, as under "Vesting (months)" or "Cliff (months)", makes tokens vest.',
    skipped.length > 0 && `Left out, with no address or amount: ${linesOf(skipped)}.`,
    totals.length > 0 && `${totals.length > 1 ? "Each" : "The"} total on ${linesOf(totals)} matches.`,
  ].filter((sentence) => sentence !== false);
  const questions = [questionOf("address", addresses, address), questionOf("amount", amounts, amount)];
  return { entries, format, account, questions: questions.filter((it) => it.options.length > 1) };
}

function describingColumns(columns: Column[]) {
  const hasUnit = ({ heading, cells }: Column) =>
    timeUnitIn(heading) || !cells.some(isNumberLike) || cells.some((it) => /\d ?[a-z]/i.test(it));
  const schedule = (which: "vesting" | "cliff") =>
    columns
      .filter(
        (it) =>
          namesSchedule(it.heading, which) && hasUnit(it) && !it.cells.some((cell) => /\d[-/]\d+[-/]\d/.test(cell)),
      )
      .slice(0, 1);
  const names = columns.filter(({ heading }) => namesName(heading));
  const halves = names.filter(({ heading }) => /^(?:first|last|given|family)/i.test(heading));
  return {
    names: halves.length > 0 ? halves : names.slice(0, 1),
    notes: columns.filter(({ heading }) => namesNote(heading)),
    vesting: schedule("vesting"),
    cliff: schedule("cliff"),
  };
}

function withUnit(cell: string, column: Column | undefined): string {
  if (/^(?:0|[-–—]|none|no|n\/?a)?$/i.test(cell)) return "";
  const unit = column && timeUnitIn(column.heading);
  return unit && /^[\d.,]+$/.test(cell) ? `${cell} ${unit}` : cell;
}

/** A total typed by hand may stand in its label, or under a column that has no numbers of its own. */
function totalIn({ columns }: Table, row: CsvRow, amount: Column | undefined): string {
  if (!amount) return "";
  const stray = row.cells.find((cell, at) => isNumberLike(cell) && !columns[at]?.cells.some(isNumberLike));
  return row.cells[amount.index] || stray || /[:=] *(\d.*)$/.exec(firstCellOf(row))?.[1] || "";
}

/** Sets apart the totals, and the rows that only divide or end the list. */
function sortRows(table: Table, address: Column, amount: Column | undefined) {
  const has = ({ cells }: CsvRow, column?: Column) => Boolean(column && cells[column.index]);
  const isLone = ({ cells }: CsvRow) => cells.filter(Boolean).length === 1 && !cells.some(isAddressLike);
  const isFiller = (row: CsvRow) =>
    !has(row, amount) &&
    !row.cells.some(isAddressLike) &&
    (!has(row, address) || (amount !== undefined && isLone(row)));
  const listed = table.rows.filter((row) => !isFiller(row));
  // A spreadsheet's sum often has no label.
  const last = listed.at(-1);
  const bare =
    last && listed.length > 2 && !has(last, address) && last.cells.every((it) => !it || isNumberLike(it)) ? [last] : [];
  return {
    rows: listed.filter((row) => !bare.includes(row)),
    totals: [...table.totals, ...bare].filter((row) => totalIn(table, row, amount)),
    skipped: table.rows.filter(isFiller),
  };
}

function linesOf(rows: CsvRow[]): string {
  if (rows.length > 5) return plural(rows.length, "line");
  return `line${rows.length > 1 ? "s" : ""} ${joined.format(rows.map(({ line }) => `${line}`))}`;
}
