import { Refusal } from "../refusal.ts";
import { cut, oneLine } from "../text/cut.ts";
import {
  assetsIn,
  isWellKnownAsset,
  namesAmount,
  namesAsset,
  namesPayee,
  namesPeriod,
  rulesOutAmount,
  rulesOutPayee,
} from "./headings.ts";
import { type Column, isAddressLike, isNumberLike, isWholeAddress, type Table } from "./table.ts";

export type ColumnRole = "address" | "amount";

/** The columns that the user has chosen, each by its heading or its number from 1. `#2` is always a number. */
export type Choices = Partial<Record<ColumnRole, string>>;

/** The columns that can have a role, as a user is asked about them. */
export interface Question {
  role: ColumnRole;
  options: { choice: string; label: string; sample: string; isChosen: boolean }[];
}

const list = new Intl.ListFormat("en-GB", { type: "disjunction" });
const PLACEHOLDER = /^(?:tbd|tbc|pending|n\/?a|[-–—?]+|[=#].*)$/i;
const PERIOD = /^(?:\d\d?|20[1-4]\d(?:\.?\d{1,4})?)$/;
const PLURALS = { address: "addresses", amount: "amounts" };

export function questionOf(role: ColumnRole, columns: Column[], chosen?: Column): Question {
  const options = columns.map((column) => ({
    choice: `#${column.index + 1}`,
    label: column.heading || `Column ${column.index + 1}`,
    sample: cut(oneLine(column.cells.slice(0, 3).join("; ")), 90),
    isChosen: column === chosen,
  }));
  return { role, options };
}

/** Several columns can have one role. Whoever catches this says how to choose. */
export class WhichColumn extends Refusal {
  readonly question: Question;

  constructor({ fileName }: Table, role: ColumnRole, columns: Column[]) {
    const names = list.format(columns.slice(0, 8).map(({ name }) => name));
    super(`${fileName}: the ${PLURALS[role]} could be in ${names}, and Gavel does not guess.`);
    this.question = questionOf(role, columns);
  }
}

function chosenIn({ fileName, columns }: Table, choice: string): Column {
  const wanted = choice.trim().toLowerCase();
  const headed = /^#\d+$/.test(wanted) ? [] : columns.filter(({ heading }) => heading.toLowerCase() === wanted);
  const [column, other] =
    headed.length > 0 ? headed : columns.filter(({ index }) => `${index + 1}` === wanted.replace("#", ""));
  if (column && !other) return column;
  const names = columns.map(({ index, heading }) => `${index + 1} ${heading}`.trim()).join(", ");
  const problem = other ? "two columns called" : "no column";
  throw new Refusal(`${fileName} has ${problem} "${cut(oneLine(choice), 60)}". Give the number of one: ${names}.`);
}

/** The one rule: where one column can have a role, it has it. Where several can, the user chooses. */
export function pick(
  table: Table,
  role: ColumnRole,
  candidates: Column[],
  choice: string | undefined,
): Column | undefined {
  if (choice) return chosenIn(table, choice);
  if (candidates.length > 1) throw new WhichColumn(table, role, candidates);
  return candidates[0];
}

export function addressCandidates({ columns, header, fileName }: Table): Column[] {
  const holding = columns.filter(({ cells, heading }) => cells.some(isAddressLike) && !rulesOutPayee(heading));
  // People are called 0xName and name.eth, and a column of their names is no rival to one of their addresses.
  const isSure = ({ heading, cells }: Column) =>
    cells.some(isWholeAddress) ||
    (namesPayee(heading) && !/\bens\b/i.test(heading) && cells.some((cell) => /\.eth$/i.test(cell)));
  const likely = holding.some(isSure) ? holding.filter(isSure) : holding;
  // Asking would not do: the column that is left over may name a token.
  if (likely.length > 1 && !header) {
    throw new Refusal(
      `${fileName} has two columns of addresses. Name them in a first row, like "token,address,amount".`,
    );
  }
  return likely;
}

/** A heading that says "no amounts here" is believed only if the rest of the file agrees. */
function isRuledOut({ heading, cells }: Column, all: Column[]): boolean {
  if (!heading || !rulesOutAmount(heading)) return false;
  const numbers = cells.filter(isNumberLike);
  const mayBeTicker = /^[A-Z]{3,}$/.test(heading) && all.some((it) => /\p{Ll}/u.test(it.heading));
  const isNoDate = namesPeriod(heading) && !numbers.every((cell) => PERIOD.test(cell));
  return !mayBeTicker && !isNoDate && !numbers.some((cell) => assetsIn(cell).length > 0);
}

/** Any number in a column makes it one, and so does a heading that says so, whatever is under it. */
export function amountCandidates({ columns }: Table, address: Column): Column[] {
  return columns.filter((column) => {
    const { heading, cells } = column;
    if (column === address || isRuledOut(column, columns)) return false;
    if (namesAsset(heading)) return holdsNumbers(column);
    const isWords = cells.length > 0 && cells.every((cell) => /^\D+$/.test(cell) && !PLACEHOLDER.test(cell));
    return (
      cells.some(isNumberLike) || (namesAmount(heading) && (!isWords || /amount|betrag|montant|importe/i.test(heading)))
    );
  });
}

/** Under `Token`, `1INCH` is a symbol. */
export function holdsNumbers({ cells }: Column): boolean {
  return cells.some((cell) => isNumberLike(cell) && !(/^\d[A-Z]{3,}$/.test(cell) && !isWellKnownAsset(cell.slice(1))));
}

/** Runs `read`, and if the user has to choose a column, says with which option of the command. */
export function adviseOnCommandLine<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WhichColumn)) throw error;
    const { role, options } = error.question;
    const isUnique = (label: string) =>
      /^\p{L}[\p{L}\p{N} ()_-]*$/u.test(label) && options.filter((it) => it.label === label).length === 1;
    const ways = options.slice(0, 8).map(({ label, choice }) => {
      const value = isUnique(label) && !label.startsWith("Column ") ? label : choice.slice(1);
      return `--${role}-column ${/^\w+$/.test(value) ? value : `"${value}"`}`;
    });
    throw new Refusal(`${error.message} Choose one with ${list.format(ways)}.`);
  }
}
