import { CsvError, parse } from "csv-parse/sync";

export interface CsvRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: string[];
  /** As it is written there. */
  raw: string;
}

/** On a tie the earlier wins: a comma may be a decimal mark, and the others cannot. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 200;
const ADDRESS = /0x[\da-f]{40}/i;
const SPACED = /^ *(0x[\da-f]{40}|[^\s,;=]+\.eth)[ =]+(\d[\d.,]*) *$/i;
const ONLY_ADDRESS = /^0x[\da-f]{40}$/i;

/** The rows of decoded text (see `decodeText`), with whichever delimiter it has. Blank rows are left out. */
export function readCsv(text: string): CsvRow[] {
  const declared = /^"?sep=([\t;,|])"?\n/i.exec(text)?.[1];
  if (declared) return split(text, declared).filter(({ line }) => line > 1);

  // Disperse's lists have a space or an equals sign after each address.
  const lines = text.split("\n");
  if (lines.every((line) => !line.trim() || SPACED.test(line))) {
    return split(lines.map((line) => line.replace(SPACED, "$1\t$2")).join("\n"), "\t");
  }

  const sample = lines.slice(0, SAMPLE_LINES).join("\n");
  const scores = DELIMITERS.map((delimiter) => scoreOf(split(sample, delimiter)));
  return split(text, DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ",");
}

/** The wrong delimiter leaves rows whole, cuts through quoted cells, or leaves an address joined to its neighbour. */
function scoreOf(rows: CsvRow[]): number {
  const cut = rows.filter(({ cells }) => cells.length > 1 && !cells.some((cell) => cell.startsWith('"')));
  return cut.length + cut.filter(({ cells }) => cells.some((cell) => ONLY_ADDRESS.test(cell))).length;
}

/** A stray quote must not swallow the rows below it. Where one would, each line is read by itself. */
function split(text: string, delimiter: string): CsvRow[] {
  const swallows = (cell: string) =>
    cell.split("\n").some((part, at) => at > 0 && part.includes(delimiter) && ADDRESS.test(part));
  const whole = recordsOf(text, delimiter, '"');
  const records =
    whole && !whole.some(({ record }) => record.some(swallows))
      ? whole
      : text
          .split("\n")
          .flatMap((it) => recordsOf(`${it}\n`, delimiter, '"') ?? recordsOf(`${it}\n`, delimiter, null) ?? []);

  let next = 1;
  const rows = records.map(({ record, raw }) => {
    const line = next;
    next += raw.split("\n").length - 1;
    return { line, cells: record.map(cleaned), raw };
  });
  return rows.filter(({ cells }) => cells.some(Boolean));
}

function recordsOf(text: string, delimiter: string, quote: string | null): { record: string[]; raw: string }[] | null {
  try {
    const lenient = { relax_quotes: true, relax_column_count: true, trim: delimiter !== "\t" };
    const records: unknown = parse(text, { delimiter, record_delimiter: "\n", quote, raw: true, ...lenient });
    return records as { record: string[]; raw: string }[];
  } catch (error) {
    if (error instanceof CsvError) return null;
    throw error;
  }
}

/** `="…"` is how an export keeps a spreadsheet from reading a cell as a number. */
function cleaned(cell: string): string {
  return cell
    .replace(/[\u200B\u200E\u200F\uFEFF]/g, "")
    .trim()
    .replace(/^="(.*)"$/, "$1");
}
